import assert from 'node:assert/strict';
import { test } from 'node:test';
import { blankPage, url } from './chromium.js';

test('Swagger UI shows the document and tries a request, with nothing from another site', async () => {
  // No other page is opened first: its request for an icon could fail after the listeners are on.
  const page = await blankPage({ viewport: { width: 1100, height: 1300 } });
  const requested = [];
  const errors = [];
  page.on('request', (request) => requested.push(request.url()));
  page.on('console', (message) => message.type() === 'error' && errors.push(`${message.location().url}: ${message.text()}`));
  await page.goto(`${url}/docs`);

  await page.getByText('Start here').click();
  await page.getByRole('button', { name: 'Try it out' }).click();
  await page.getByRole('button', { name: 'Execute' }).click();
  assert.match(await page.locator('.live-responses-table .microlight').first().innerText(), /service-desc/);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT, fullPage: true });

  assert.deepEqual(requested.filter((each) => !each.startsWith(url) && !/^(data|blob):/.test(each)), []);
  assert.deepEqual(errors, []);
});
