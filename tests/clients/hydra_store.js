import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parseHydraDocumentation } from '@api-platform/api-doc-parser';
import formats from '@rdfjs/formats';
import rdf from '@zazuko/env';
import Environment from '@zazuko/env/Environment.js';
import alcaeus from 'alcaeus';

const store = process.env.STORE_URL;
const unguarded = globalThis.fetch;
globalThis.fetch = (url, options) => {
  assert.ok(url === store || String(url).startsWith(`${store}/`), `a client asks for ${url}`);
  return unguarded(url, options);
};

test('api-doc-parser finds each resource with its fields and operations', async () => {
  const { api } = await parseHydraDocumentation(store, { headers: {} });
  assert.equal(api.title, 'Music store');
  const field = ({ name, type, reference, required }) => `${name}: ${reference?.name ?? type}${required ? '!' : ''}`;
  const data = (fields) => fields.filter(({ id }) => id.startsWith(`${store}/vocab#`)).map(field);
  const found = api.resources.map((resource) => [
    resource.url,
    data(resource.readableFields),
    resource.writableFields.map(({ name }) => name),
    resource.operations.map(({ method, type }) => `${method} ${type}`),
  ]);
  // An `id` has no range, since that of a rel's description is text. The parser then takes it for a string.
  const all = ['GET list', 'POST create', 'GET show', 'PUT edit', 'PATCH edit', 'DELETE delete'];
  assert.deepEqual(found, [
    [`${store}/artists`, ['id: string', 'name: string!', 'albums: albums'], ['name'], all],
    [`${store}/albums`, ['id: string', 'title: string!', 'artist: artists!', 'tracks: tracks'], ['title', 'artist'], all],
    [
      `${store}/tracks`,
      ['id: string', 'name: string', 'composer: string', 'milliseconds: integer', 'unit_price: double', 'album: albums'],
      [],
      ['GET list', 'GET show'],
    ],
  ]);
});

function client() {
  const environment = new Environment(alcaeus(), { parent: rdf });
  environment.formats.import(formats);
  return environment.hydra;
}

test('alcaeus pages through the tracks', async () => {
  const hydra = client();
  const home = (await hydra.loadResource(`${store}/`)).representation.root;
  assert.equal(hydra.apiDocumentations[0].root.entrypoint.id.value, `${store}/`);
  const link = home.getLinks().find(({ supportedProperty }) => supportedProperty.title === 'tracks');
  let url = `${link.resources[0].id.value}?filter%5Bid%5D%5Blte%5D=250&page%5Bsize%5D=100`;
  const [tracks, sizes] = [new Map(), []];
  while (url) {
    const { representation } = await client().loadResource(url);
    const [collection] = representation.ofType(rdf.ns.hydra.Collection);
    assert.equal(collection.totalItems, 250);
    sizes.push(collection.member.length);
    collection.member.forEach((track) => tracks.set(track.id.value, track.getString(`${store}/vocab#name`)));
    url = collection.view[0].next?.id.value;
  }
  assert.deepEqual(sizes, [100, 100, 50]);
  assert.equal(tracks.size, 250);
  assert.equal(tracks.get(`${store}/tracks/1`), 'For Those About To Rock (We Salute You)');
});

test('alcaeus invokes the documented operations', async () => {
  const home = (await client().loadResource(`${store}/`)).representation.root;
  const link = home.getLinks().find(({ supportedProperty }) => supportedProperty.title === 'artists');
  const operation = (resource, wanted) => resource.operations.find(({ method }) => method === wanted);
  const create = operation(link.resources[0], 'POST');
  assert.deepEqual(create.expects[0].supportedProperty.map(({ title }) => title), ['name']);
  const created = await create.invoke('{"name": "Joni"}', { 'content-type': 'application/ld+json' });
  assert.equal(created.response.xhr.status, 201);
  const artist = (await client().loadResource(created.response.xhr.headers.get('location'))).representation.root;
  assert.equal(artist.getString(`${store}/vocab#name`), 'Joni');
  assert.equal((await operation(artist, 'DELETE').invoke()).response.xhr.status, 204);
});
