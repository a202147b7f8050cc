// Decodes each document in DOCUMENTS with no handlers, and writes it again in the cached mode.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import transit from 'transit-js';

const folder = process.env.DOCUMENTS;
const decode = (name) => transit.reader('json').read(readFileSync(`${folder}/${name}`, 'utf8'));
const get = (map, key) => map.get(transit.keyword(key));

test('every document is a map', () => {
  for (const name of readdirSync(folder)) {
    const document = decode(name);
    assert.ok(transit.isMap(document), name);
    writeFileSync(`${folder}/${name.replace('.json', '.cached')}`, transit.writer('json').write(document));
  }
});

test('a record has its types', () => {
  const record = decode('absolute-record.json');
  const attribute = (name) => get(get(record, 'attributes'), name);
  assert.ok(transit.isUUID(get(record, 'id')));
  assert.ok(transit.isLink(get(record, 'links')[0]));
  assert.ok(transit.isURI(attribute('home_page')));
  assert.ok(transit.isBigDec(attribute('unit_price')));
  assert.ok(transit.isUUID(attribute('lines')[0].get('skuId')));
  assert.equal(typeof attribute('not_a_uuid'), 'string');
  assert.equal(attribute('made_at').toISOString(), '2030-12-31T23:30:00.123Z');
  assert.equal(attribute('counts')[1].toString(), '9007199254740993');
  assert.ok(transit.isBigInt(attribute('counts')[3]));
  assert.deepEqual(['next', 'member', 'method'].map(attribute), ['~n', '^0', '`']);
  assert.equal(attribute('odd_keys').size, 6);
  attribute('odd_keys').forEach((value, key) => assert.equal(value, key));
});
