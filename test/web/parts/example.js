// The page of `npm run start:browser`.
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

export const example = {
  'finds cities in the file that npm start stores': () =>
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
    }),

  'shows markup in the data as text, and says when the file is bad': () =>
    withExample(async (tab, url) => {
      let body = Buffer.from(
        eps.any.serialize([{ name: '<b>A</b>', country: '<i>', lat: 1, lng: 2 }]),
      );
      await tab.route('**/cities.eps', (route) => route.fulfill({ body }));
      await tab.goto(url);
      await tab.fill('#name', '<');
      assert.deepEqual(await rowsIn(tab), ['<b>A</b>\t<i>\t1\t2']);

      body = body.subarray(0, 20);
      await tab.reload();
      await tab.getByText('Could not read the file').waitFor();
    }),
};
