import assert from 'node:assert/strict';
import { test } from 'node:test';
import { open, press } from './chromium.js';

const PAYMENTS = {
  Card: { inputs: { 'Card number': '123456789012', Expires: '2030-01-31' }, sent: { kind: 'card', number: '123456789012', expires: '2030-01-31' } },
  'Bank transfer': { inputs: { IBAN: 'NO123456' }, sent: { kind: 'transfer', number: 'NO123456' } },
  Invoice: { inputs: {}, sent: { kind: 'invoice' } },
};

async function fillLine(page, index, sku, quantity) {
  await page.fill(`[name="lines[${index}].sku"]`, sku);
  await page.fill(`[name="lines[${index}].quantity"]`, quantity);
}

async function screenshot(page, name) {
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png`, fullPage: true });
}

for (const [method, { inputs, sent }] of Object.entries(PAYMENTS)) {
  test(`places an order of three lines by ${method}, without JavaScript`, async () => {
    const page = await open('/orders', { javaScriptEnabled: false });
    await page.fill('[name="shipping.street"]', 'Main St');
    // What is typed for another variant is hidden, and absent.
    await page.getByLabel('Card', { exact: true }).check();
    await page.getByLabel('Card number').fill('wrong');
    await page.getByLabel(method, { exact: true }).check();
    for (const label of ['Card number', 'Expires', 'IBAN']) assert.equal(await page.getByLabel(label).isVisible(), label in inputs, label);
    for (const [label, value] of Object.entries(inputs)) await page.getByLabel(label).fill(value);

    for (const [index, sku] of ['unwanted', 'a', 'b', 'c'].entries()) {
      if (index > 0) await press(page, 'button', 'Add');
      await fillLine(page, index, sku, String(index));
    }
    await page.check('[name="lines[2].gift"]');
    await press(page, 'button', 'Remove');
    await Promise.all([page.waitForEvent('load'), page.press('[name="shipping.street"]', 'Enter')]);

    const order = JSON.parse(await page.textContent('[data-name=json]'));
    const lines = [{ sku: 'a', quantity: 1, gift: false }, { sku: 'b', quantity: 2, gift: true }, { sku: 'c', quantity: 3, gift: false }];
    assert.deepEqual(order, { shipping: { street: 'Main St', zip_code: null }, lines, payment: sent, billing_address: null });
  });
}

for (const width of [1000, 360]) {
  test(`shows each error beside its input and keeps the rest, at ${width} pixels`, async () => {
    const page = await open('/orders', { javaScriptEnabled: false, viewport: { width, height: 700 } });
    await screenshot(page, `empty-${width}`);
    await page.fill('[name="shipping.street"]', 'Main St');
    await fillLine(page, 0, 'a', '1');
    await press(page, 'button', 'Add');
    await fillLine(page, 1, 'gone', '5000');
    await page.getByLabel('Bank transfer').check();
    await page.getByLabel('IBAN').fill('short');
    await press(page, 'button', 'Submit');
    await screenshot(page, `refused-${width}`);

    const beside = (name) => page.textContent(`.field:has([name="${name}"]:visible) .errors`);
    assert.equal(await beside('lines[1].quantity'), 'Enter 99 or less.');
    assert.equal(await beside('lines[1].sku'), 'Sold out.');
    assert.equal(await beside('payment.number'), 'Use at least 8 characters.');
    assert.equal(await page.textContent('.violations li:last-child b'), 'Payment › IBAN');
    const kept = await Promise.all(['shipping.street', 'lines[0].sku', 'lines[1].quantity'].map((name) => page.inputValue(`[name="${name}"]`)));
    assert.deepEqual([...kept, await page.getByLabel('IBAN').inputValue()], ['Main St', 'a', '5000', 'short']);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), width);
  });
}

test('sends an untouched form with a field of every kind back', async () => {
  const page = await open('/everything', { javaScriptEnabled: false });
  await screenshot(page, 'everything');
  await press(page, 'button', 'Save');
  assert.equal(await page.textContent('main [data-name=json], main .message'), 'same');
});
