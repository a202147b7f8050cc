import assert from 'node:assert/strict';
import { test } from 'node:test';
import { linkage, source } from './orbit.js';

const store = source({
  artist: { attributes: { name: { type: 'string' } } },
  track: { attributes: { name: { type: 'string' } } },
  album: { attributes: { title: { type: 'string' } }, relationships: { artist: { kind: 'hasOne', type: 'artist' } } },
});

test('sorts and filters', async () => {
  const artists = await store.query((q) => q.findRecords('artist').filter({ attribute: 'name', value: 'black' }).sort('-name'));
  const names = ['The Black Crowes', 'Black Sabbath', 'Black Label Society', 'Black Eyed Peas', 'Banda Black Rio'];
  assert.deepEqual(artists.map((artist) => artist.attributes.name), names);
});

test("replaces an album's artist", async () => {
  await store.update((t) => t.replaceRelatedRecord({ type: 'album', id: '1' }, 'artist', { type: 'artist', id: '9' }));
  assert.deepEqual(await linkage('/albums/1/relationships/artist'), { type: 'artists', id: '9' });
});
