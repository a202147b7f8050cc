import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open, press, url } from './chromium.js';

test('browses, searches and pages without JavaScript', async () => {
  const page = await open('/', { javaScriptEnabled: false });
  await press(page, 'link', 'Tracks');
  await page.getByLabel('Name').fill('love');
  await Promise.all([page.waitForEvent('load'), page.keyboard.press('Enter')]);
  assert.equal(await page.textContent('.paging p'), '1–25 of 114');
  await press(page, 'link', 'Next');
  assert.equal(await page.textContent('.paging p'), '26–50 of 114');
  assert.equal(await page.getByLabel('Name').inputValue(), 'love');
  const name = await page.textContent('a[rel=item]');
  await press(page, 'link', name);
  assert.equal(await page.textContent('h1'), name);
});

test('sorts by a heading and keeps a finer filter', async () => {
  const page = await open('/tracks', { javaScriptEnabled: false, viewport: { width: 360, height: 640 } });
  await page.click('main summary');
  await page.getByRole('group', { name: 'Milliseconds' }).getByLabel('is at least').fill('5000000');
  await press(page, 'button', 'Apply');
  await press(page, 'link', 'Milliseconds');
  await press(page, 'link', 'Milliseconds');
  assert.deepEqual(await page.locator('td[data-name=milliseconds]').allTextContents(), ['5286953', '5088838']);
  assert.equal(await page.textContent('[aria-sort=descending]'), 'Milliseconds');
  assert.ok(await page.getByRole('group', { name: 'Milliseconds' }).isVisible());
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test('creates, fails, mends, edits and deletes an artist whose name is markup', async () => {
  const markup = '<img src=x onerror="document.title=1"><b>Bold</b>';
  const page = await open('/artists');
  // The browser would stop the name itself, and this is about what the server does.
  await page.$eval('#create [name=name]', (input) => input.removeAttribute('maxlength'));
  await page.fill('#create [name=name]', markup.repeat(3));
  await press(page, 'button', 'Submit');
  assert.equal(await page.textContent('.field .errors'), 'Use at most 120 characters.');
  assert.equal(await page.inputValue('[name=name]'), markup.repeat(3));

  await page.fill('[name=name]', markup);
  await press(page, 'button', 'Submit');
  assert.equal(page.url(), `${url}/artists/276`);
  assert.deepEqual([await page.textContent('h1'), await page.title()], [markup, `${markup} · Music store`]);
  assert.equal(await page.locator('main img, main b').count(), 0);

  await page.fill('#edit [name=name]', 'Zoë');
  await press(page, 'button', 'Save');
  assert.deepEqual([page.url(), await page.textContent('h1')], [`${url}/artists/276`, 'Zoë']);
  await press(page, 'button', 'Delete artist');
  assert.equal(page.url(), `${url}/artists`);
  assert.equal((await page.goto(`${url}/artists/276`)).status(), 404);
});

test('uploads a cover and downloads it', async () => {
  const page = await open('/albums/1');
  await page.getByLabel('Cover', { exact: true }).setInputFiles({ name: 'c.png', mimeType: 'image/png', buffer: Buffer.from('png') });
  await press(page, 'button', 'Submit');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('a[download]')]);
  assert.equal(download.suggestedFilename(), 'cover-1.png');
});

test('its styles pass the policy, follow the theme and fit a phone', async () => {
  for (const [colorScheme, background] of [['light', 'rgb(246, 247, 249)'], ['dark', 'rgb(17, 20, 26)']]) {
    const page = await open('/albums/1', { colorScheme, viewport: { width: 360, height: 640 } });
    const seen = await page.evaluate(() => [getComputedStyle(document.body).backgroundColor, document.documentElement.scrollWidth]);
    assert.deepEqual(seen, [background, 360]);
  }
});

test('the menu of formats opens within a phone\'s screen', async () => {
  const page = await open('/albums/1', { viewport: { width: 360, height: 640 } });
  const last = page.locator('.formats a').last();
  assert.equal(await last.isVisible(), false);
  await page.click('.formats summary');
  assert.match(await last.getAttribute('href'), /_format=unified$/);
  const menu = await page.locator('.formats div').boundingBox();
  assert.ok(menu.x >= 0 && menu.x + menu.width <= 360 && menu.y + menu.height <= 640, JSON.stringify(menu));
});
