// The pages of `npm run start:browser`.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import readline from 'node:readline';
import * as eps from 'epserde';
import { sortedCities } from '../../../examples/city-data.js';
import { root } from '../../../scripts/run.js';
import { newFolder } from '../../package/support.js';
import { withTab } from '../support.js';

async function withExample(work) {
  const server = spawn(process.execPath, ['examples/browser/serve.js'], {
    cwd: root,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    for await (const line of readline.createInterface(server.stdout))
      return await withTab((tab) => work(tab, /http:\/\/127\.0\.0\.1:\d+\//.exec(line)[0]));
    assert.fail('the server ended, and printed no URL');
  } finally {
    server.kill();
  }
}

const rowsIn = (tab) => tab.locator('#cities tr').allInnerTexts();

async function checkSearches(tab, cities) {
  const prefixes = { Springfield: 'Springfield', 'são P': 'São P', Zü: 'Zü', Qqq: 'Qqq', '': '' };
  for (const [typed, prefix] of Object.entries(prefixes)) {
    await tab.fill('#name', typed);
    const found = cities.filter(({ name }) => name.startsWith(prefix));
    await tab.getByText(`Found ${found.length.toLocaleString('en')} in`).waitFor();
    assert.deepEqual(
      await rowsIn(tab),
      found.slice(0, 50).map(({ name, country, lat, lng }) => [name, country, lat, lng].join('\t')),
    );
    const summary = new RegExp(
      String.raw`^Found ${found.length.toLocaleString('en')} in [\d.]+ ms`,
    );
    assert.match(await tab.innerText('#search'), summary);
  }
}

/** The answer to one search is held back until a later one is shown. */
async function checkStaleAnswer(tab) {
  const costBefore = await tab.innerText('#file');
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await tab.route('**/table.eps', (route) => released.then(() => route.continue()));
  await Promise.all([tab.waitForRequest('**/table.eps'), tab.fill('#name', 'Kraków')]);
  await tab.fill('#name', 'Springfield');
  await tab.getByRole('cell', { name: 'Springfield' }).first().waitFor();
  const [rows, cost] = [await rowsIn(tab), await tab.innerText('#file')];
  assert.notEqual(cost, costBefore);
  release();
  // The cost is shown again when the earlier search ends.
  await tab.getByText(cost).waitFor({ state: 'detached' });
  assert.deepEqual(await rowsIn(tab), rows);
}

async function checkRemotePage(tab, url, cities) {
  let requests = 0;
  tab.on('request', (request) => (requests += Number(request.url().endsWith('table.eps'))));
  await tab.goto(`${url}remote.html`);
  await tab.getByRole('cell', { name: 'Valencia' }).first().waitFor();
  const [, kilobytes, counted] = /(\d+) kB in (\d+) requests/.exec(
    (await tab.innerText('#file')).replace(',', ''),
  );
  assert.equal(Number(counted), requests);
  assert.ok(Number(kilobytes) < 2000);
  await checkSearches(tab, cities);
  await checkStaleAnswer(tab);
  assert.match(await tab.innerText('footer'), /GeoNames.*CC BY 4\.0/);
}

export const example = {
  'finds cities in the file that npm start stores, and by ranges in a table': () =>
    withExample(async (tab, url) => {
      const cities = sortedCities();
      const stored = path.join(newFolder(), 'cities.eps');
      eps.any.store(stored, cities, { sync: false });
      const served = await (await fetch(`${url}cities.eps`)).arrayBuffer();
      assert.ok(fs.readFileSync(stored).equals(Buffer.from(served)));

      await tab.goto(url);
      await checkSearches(tab, cities);
      const count = cities.length.toLocaleString('en');
      assert.match(await tab.innerText('#file'), new RegExp(`${count} cities in [\\d.]+ ms`));
      assert.match(await tab.innerText('footer'), /GeoNames.*CC BY 4\.0/);

      await checkRemotePage(tab, url, cities);
    }),

  'shows markup in the data as text, and says when the file is bad': () =>
    withExample(async (tab, url) => {
      const marked = { name: '<b>A</b>', country: '<i>', lat: 1, lng: 2 };
      let body = Buffer.from(eps.any.serialize([marked]));
      await tab.route('**/cities.eps', (route) => route.fulfill({ body }));
      await tab.goto(url);
      await tab.fill('#name', '<');
      assert.deepEqual(await rowsIn(tab), ['<b>A</b>\t<i>\t1\t2']);

      body = body.subarray(0, 20);
      await tab.reload();
      await tab.getByText('Could not read the file').waitFor();

      const Cities = eps.table({ name: eps.string, country: eps.string, lat: eps.u8, lng: eps.u8 });
      body = Buffer.from(Cities.serialize([marked], { trailer: true }));
      await tab.route('**/table.eps', (route) => route.fulfill({ body }));
      await tab.goto(`${url}remote.html`);
      await tab.fill('#name', '<');
      await tab.getByText('Found 1 in').waitFor();
      assert.deepEqual(await rowsIn(tab), ['<b>A</b>\t<i>\t1\t2']);
    }),
};
