// The job of project/job.js, from each bundler and in each runtime.
import assert from 'node:assert/strict';
import { BUNDLERS, requireTool, storedFile, withPage, withTab, withWorker } from '../support.js';

const STRICT = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:",
};

function assertAllPassed(outcomes) {
  const results = Object.entries(outcomes);
  const failures = results.filter(([, outcome]) => outcome !== 'ok');
  assert.ok(results.length > 0);
  assert.ok(failures.length === 0, failures.map((failure) => failure.join(': ')).join('\n'));
  return `${results.length} checks`;
}

async function inChromium(bundle, { headers, query = '', violations = [] }) {
  const report = await withPage(await bundle('page.js'), headers, (url) =>
    withTab(async (tab) => {
      const crash = new Promise((_, reject) => tab.on('pageerror', reject));
      const message = tab.waitForEvent('console', (each) => each.type() === 'info');
      const [result] = await Promise.race([crash, Promise.all([message, tab.goto(url + query)])]);
      return JSON.parse(result.text());
    }),
  );
  assert.deepEqual(report.violations, violations);
  return assertAllPassed(report.outcomes);
}

async function inWorkerd(bundle) {
  const { Response } = requireTool('miniflare');
  const serviceBindings = { FILES: ({ url }) => new Response(storedFile(new URL(url).pathname)) };
  return withWorker(await bundle('worker.js'), { serviceBindings }, async (get) =>
    assertAllPassed(await get('/')),
  );
}

const PAGES = {
  'no policy': { headers: {} },
  'a strict policy, which reports one attempt': { headers: STRICT, violations: ['eval'] },
  'a strict policy, and generateCode: false': { headers: STRICT, query: '?no-codegen' },
};

export const chromium = Object.fromEntries(
  Object.entries(BUNDLERS).flatMap(([name, bundle]) =>
    Object.entries(PAGES).map(([title, page]) => [
      `${name}, ${title}`,
      () => inChromium(bundle, page),
    ]),
  ),
);

export const workerd = Object.fromEntries(
  Object.entries(BUNDLERS).map(([name, bundle]) => [name, () => inWorkerd(bundle)]),
);
