import assert from 'node:assert/strict';
import { test } from 'node:test';
import transit from 'transit-js';

const store = process.env.STORE_URL;
const mediaType = 'application/transit+json';
const get = (map, ...keys) => keys.reduce((inner, key) => inner.get(transit.keyword(key)), map);

async function send(url, options = {}) {
  assert.ok(url.startsWith(`${store}/`), url);
  const response = await fetch(url, { ...options, headers: { accept: mediaType, 'content-type': mediaType } });
  return transit.reader('json').read(await response.text());
}

function href(resource, rel) {
  const link = get(resource, 'links').find((link) => transit.isLink(link) && link.rep.get('rel') === rel);
  return link?.rep.get('href').rep;
}

test('every track is decoded', async () => {
  const names = [];
  for (let url = `${store}/tracks?page%5Bsize%5D=500`; url; ) {
    const page = await send(url);
    names.push(...get(page, 'members').map((track) => get(track, 'attributes', 'name')));
    url = href(page, 'next');
  }
  assert.equal(names.length, 3503);
  assert.equal(names[0], 'For Those About To Rock (We Salute You)');
});

test('a form is sent in the cached mode', async () => {
  const form = get(await send(`${store}/artists`), 'forms').find((form) => get(form, 'name') === 'create');
  const submit = (name) => {
    const body = transit.writer('json').write(transit.map([transit.keyword('name'), name]));
    return send(get(form, 'action').rep, { method: get(form, 'method'), body });
  };
  assert.equal(get(await submit('~^'), 'attributes', 'name'), '~^');
  assert.equal(get(await submit(null), 'problem', 'status'), 422);
});
