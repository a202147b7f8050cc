import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client, Problem } from 'ketting';

const url = process.env.STORE_URL;
const HAL = 'application/hal+json';
const HAL_FORMS = 'application/prs.hal-forms+json';
const SIREN = 'application/vnd.siren+json';

// A new client each time, because ketting caches what it has seen.
function go(mediaType, path = '/') {
  const client = new Client(url);
  client.contentTypeMap = { [mediaType]: client.contentTypeMap[mediaType] };
  return client.go(path);
}

// ketting keeps a CURIE as it is written.
const rel = (mediaType, name) => (mediaType.includes('hal') ? `store:${name}` : `${url}/rels/${name}`);

for (const mediaType of [HAL, HAL_FORMS, SIREN]) {
  test(`walks and pages in ${mediaType}`, async () => {
    const member = mediaType === SIREN ? 'item' : 'store:artists';
    let page = await go(mediaType).follow(rel(mediaType, 'artists'));
    const names = [];
    for (;;) {
      const state = await page.get();
      for (const artist of state.followAll(member)) names.push((await artist.get()).data.name);
      if (!state.links.has('next')) break;
      page = state.follow('next');
    }
    assert.equal(names.length, 275);
    assert.deepEqual([names[0], names[274]], ['AC/DC', 'Philip Glass Ensemble']);
    const artist = await go(mediaType, '/tracks/2').follow(rel(mediaType, 'album')).follow(rel(mediaType, 'artist'));
    assert.equal((await artist.get()).data.name, 'Accept');
  });
}

for (const mediaType of [HAL_FORMS, SIREN]) {
  test(`searches, creates, edits and deletes in ${mediaType}`, async () => {
    const list = await go(mediaType, '/artists').get();
    assert.equal((await list.action('search').submit({ 'filter[name]': 'black' })).data.total, 5);

    const created = await list.action('create').submit({ name: 'Ketting & Co' });
    const own = created.links.get('self').href;
    const artist = await go(mediaType, own).get();
    assert.equal(artist.action('edit').field('name').value, 'Ketting & Co');
    await artist.action('edit').submit({ name: 'Renamed' });
    assert.equal((await go(mediaType, own).get()).data.name, 'Renamed');

    await assert.rejects(artist.action('delete').submit({}), { status: 412 });
    await (await go(mediaType, own).get()).action('delete').submit({});
    await assert.rejects(go(mediaType, own).get(), { status: 404 });
  });
}

test('receives a problem', async () => {
  const list = await go(HAL_FORMS, '/artists').get();
  await assert.rejects(list.action('create').submit({ name: 'x'.repeat(121) }), (error) => {
    assert.ok(error instanceof Problem);
    assert.deepEqual([error.status, error.body.errors[0].code], [422, 'max_length']);
    return true;
  });
});

test('follows links in HTML', async () => {
  const second = await go('text/html').follow(`${url}/rels/albums`).follow('next');
  const state = await second.get();
  assert.equal(state.links.get('item').href, `${url}/albums/26`);
  assert.equal(state.action('search').method, 'GET');
});
