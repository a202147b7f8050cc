import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Client } from 'ketting';

const url = process.env.STORE_URL;

function get(path) {
  const client = new Client(url);
  const mediaType = 'application/prs.hal-forms+json';
  client.contentTypeMap = { [mediaType]: client.contentTypeMap[mediaType], 'application/hal+json': client.contentTypeMap['application/hal+json'] };
  return client.go(path).get();
}

test('an untouched form gives the handler the same values', async () => {
  const answer = await (await get('/everything')).action('edit').submit({});
  assert.equal(answer.data.json, 'same');
});

test('an order is placed from its own form', async () => {
  const form = (await get('/orders')).action('order');
  const values = { 'shipping.street': 'Main St', 'lines[0].sku': 'a', 'lines[0].quantity': 2, 'payment.kind': ['invoice'] };
  Object.keys(values).forEach((name) => assert.ok(form.field(name), name));
  const order = JSON.parse((await form.submit(values)).data.json);
  assert.deepEqual([order.lines, order.payment], [[{ sku: 'a', quantity: 2, gift: false }], { kind: 'invoice' }]);
  await assert.rejects(form.submit({ ...values, 'lines[0].quantity': 5000 }), { status: 422 });
});
