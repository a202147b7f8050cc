import assert from 'node:assert/strict';
import { test } from 'node:test';
import { linkage, source } from './orbit.js';

const billing = source({
  track: { attributes: { name: { type: 'string' } } },
  playlist: { attributes: { name: { type: 'string' } }, relationships: { tracks: { kind: 'hasMany', type: 'track' } } },
});
const playlist = { type: 'playlist', id: '1' };
const track = (id) => ({ type: 'track', id });
const ids = async () => (await linkage('/playlists/1/relationships/tracks')).map(({ id }) => id);

test("adds, removes and replaces a playlist's tracks", async () => {
  assert.deepEqual(await ids(), ['1', '2']);
  await billing.update((t) => t.addToRelatedRecords(playlist, 'tracks', track('4')));
  assert.deepEqual(await ids(), ['1', '2', '4']);
  await billing.update((t) => t.removeFromRelatedRecords(playlist, 'tracks', track('1')));
  assert.deepEqual(await ids(), ['2', '4']);
  await billing.update((t) => t.replaceRelatedRecords(playlist, 'tracks', [track('3'), track('1')]));
  assert.deepEqual(await ids(), ['1', '3']);
  const related = await billing.query((q) => q.findRelatedRecords(playlist, 'tracks'));
  assert.deepEqual(related.map((each) => each.attributes.name), ['Low Tide', 'Paper Lanterns']);
});
