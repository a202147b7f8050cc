// Expands each document in DOCUMENTS in safe mode, which refuses whatever would be dropped.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import jsonld from 'jsonld';

const folder = process.env.DOCUMENTS;
const read = (name) => readFileSync(`${folder}/${name}`, 'utf8');
const documentLoader = async (url) => assert.fail(`a document refers to ${url}`);
jsonld.documentLoader = documentLoader;
const format = 'application/n-quads';
const triples = (name) =>
  jsonld.toRDF(JSON.parse(read(name)), { base: 'http://x.test/', safe: true, documentLoader, format });
const canonical = (quads) =>
  jsonld.canonize(quads, { inputFormat: format, documentLoader, canonizeOptions: { maxWorkFactor: 3 } });

for (const name of readdirSync(folder).filter((name) => name.endsWith('.json'))) {
  test(`pyld agrees on ${name}`, async () => {
    const own = await canonical(await triples(name));
    assert.notEqual(own, '');
    assert.equal(own, await canonical(read(name.replace('.json', '.nq'))));
  });
}

test('a record has its types, and none of its attributes is Hydra’s', async () => {
  const found = await triples('relative-record.json');
  const xsd = 'http://www.w3.org/2001/XMLSchema';
  for (const expected of [
    `<http://x.test/vocab#unit_price> "12345678901234567890.10"^^<${xsd}#decimal>`,
    `<http://x.test/vocab#day> "2030-12-31"^^<${xsd}#date>`,
    `<http://x.test/vocab#day> "3"^^<${xsd}#integer>`,
    `<http://x.test/vocab#weight> "2.0E0"^^<${xsd}#double>`,
    `"9007199254740993"^^<${xsd}#integer>`,
    '<http://x.test/vocab#next> "~n"',
  ]) {
    assert.ok(found.includes(expected), expected);
  }
  assert.doesNotMatch(found, /hydra/);
});
