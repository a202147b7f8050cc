import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import Kitsu from 'kitsu';

const require = createRequire(import.meta.url);
const url = process.env.STORE_URL;
const get = async (path, accept) => (await fetch(url + path, { headers: { accept } })).json();

test('halfred', async () => {
  const halfred = require('halfred');
  halfred.enableValidation();
  const album = halfred.parse(await get('/albums/4', 'application/hal+json'));
  assert.deepEqual(album.validationIssues(), []);
  assert.equal(album.embeddedResource('store:artist').name, 'AC/DC');
  assert.equal(album.embeddedResourceArray('store:tracks').length, 8);
  assert.equal(album.curie('store').href, `${url}/rels/{rel}`);
});

test('traverson', async () => {
  const traverson = require('traverson');
  const adapter = require('traverson-hal');
  traverson.registerMediaType(adapter.mediaType, adapter);
  const walk = traverson.from(url).jsonHal().follow('store:albums', 'next', 'store:albums[0]', 'store:artist');
  assert.equal((await promisify(walk.getResource.bind(walk))()).name, 'Cidade Negra');
});

test('siren-parser', async () => {
  const { default: parse } = require('siren-parser');
  const album = parse(await get('/albums/4', 'application/vnd.siren+json'));
  assert.equal(album.getSubEntityByRel(`${url}/rels/artist`).properties.name, 'AC/DC');
  assert.equal(album.getActionByName('edit').getFieldByName('title').value, 'Let There Be Rock');
  assert.equal(parse(await get('/tracks', 'application/vnd.siren+json')).getSubEntitiesByRel('item').length, 25);
});

test('jsona', async () => {
  const { Jsona } = require('jsona');
  const tracks = new Jsona().deserialize(await get('/tracks?include=album.artist', 'application/vnd.api+json'));
  assert.deepEqual([tracks[1].name, tracks[1].album.artist.name], ['Balls to the Wall', 'Accept']);
});

test('kitsu', async () => {
  const api = new Kitsu({ baseURL: url, pluralize: false, axiosOptions: { proxy: false } });
  const { data, meta } = await api.get('albums', { params: { page: { size: 2 }, include: 'artist' } });
  assert.deepEqual([data.length, meta.total, data[1].artist.data.name], [2, 347, 'Accept']);

  const created = await api.post('albums', { title: 'Kitsu', artist: { data: { type: 'artists', id: '1' } } });
  await api.patch('albums', { id: created.data.id, title: 'Changed' });
  assert.equal((await api.get(`albums/${created.data.id}`)).data.title, 'Changed');
  await api.delete('albums', created.data.id);
  await assert.rejects(api.get(`albums/${created.data.id}`), (error) => error.errors[0].status === '404');
});

test('theseus', async () => {
  const [bundle] = buildSync({ entryPoints: ['node_modules/theseus/src/theseus.js'], bundle: true, format: 'esm', write: false }).outputFiles;
  const { Client } = await import(`data:text/javascript,${encodeURIComponent(bundle.text)}`);
  const http = {
    async get(uri) {
      const response = await fetch(uri, { headers: { accept: 'application/vnd.argo+json' } });
      return { uri, body: await response.json(), headers: { 'Content-Type': response.headers.get('content-type') } };
    },
  };
  const albums = await new Client({ http, promise: Promise }).resource(url).get().then((home) => home.follow(`${url}/rels/albums`).get());
  assert.deepEqual([albums.offset, albums.length, albums.total], [0, 25, 347]);
  assert.equal((await albums.data[1].data.artist.getData()).name, 'Accept');
  assert.equal((await albums.data[2].data.tracks.getData()).length, 3);
});
