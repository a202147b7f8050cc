import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open, press, url } from './chromium.js';

test('drafts an invoice, and keeps its input when another has edited first', async () => {
  const page = await open('/invoices', { javaScriptEnabled: false });
  await press(page, 'link', 'New invoice');
  await page.getByLabel('Customer').selectOption({ label: 'Zoë Martín (zoe@example.com)' });
  await page.getByLabel('Date').fill('2026-02-03');
  for (const [label, text] of [['Street', 'Calle Sol 8'], ['City', 'Sevilla'], ['Country', 'Spain']]) {
    await page.getByLabel(label).fill(text);
  }
  await page.selectOption('[name="lines[0].track"]', { label: 'Paper Lanterns (1.50)' });
  await page.fill('[name="lines[0].quantity"]', '2');
  await page.getByLabel('Cash').check();
  await press(page, 'button', 'Submit');
  assert.deepEqual([page.url(), await page.textContent('dd[data-name=total]')], [`${url}/invoices/3`, '3.00']);

  const other = await open('/invoices/3', { javaScriptEnabled: false });
  await other.fill('[name="lines[0].quantity"]', '4');
  await press(other, 'button', 'Save');
  await page.fill('[name="lines[0].quantity"]', '6');
  await press(page, 'button', 'Save');
  assert.match(await page.textContent('.problem'), /412/);
  assert.equal(await page.inputValue('[name="lines[0].quantity"]'), '6');
  await press(page, 'button', 'Save');
  assert.equal(await page.textContent('dd[data-name=total]'), '9.00');
});
