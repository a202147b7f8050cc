import { execFileSync } from 'node:child_process';
import { after } from 'node:test';
import { chromium } from 'playwright-core';

export const url = process.env.STORE_URL;
const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
  args: ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'],
});
after(() => browser.close());

export const blankPage = (options) => browser.newPage(options);

export async function open(path, options = {}) {
  const page = await blankPage(options);
  await page.goto(url + path);
  return page;
}

export async function press(page, role, name) {
  await Promise.all([page.waitForEvent('load'), page.getByRole(role, { name, exact: true }).first().click()]);
}
