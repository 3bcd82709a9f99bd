// What the parts of the web test share: a user's project, its bundles, a server and a browser.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import http from 'node:http';
import { createRequire } from 'node:module';
import path from 'node:path';
import { installDependencies } from '../../scripts/dependencies.js';
import { root } from '../../scripts/run.js';
import { exec, newFolder, npmInstall, tarball } from '../package/support.js';

const tools = path.join(import.meta.dirname, 'tools');
installDependencies(tools);
export const requireTool = createRequire(path.join(tools, 'package.json'));

/** A project that has installed the tarball, with the files that Node wrote in its public/. */
function newProject() {
  const folder = newFolder();
  const released = path.join(root, 'test/format/released');
  fs.cpSync(path.join(import.meta.dirname, 'project'), folder, { recursive: true });
  fs.cpSync(released, path.join(folder, 'public'), { recursive: true });
  // Outside Node, a stored Buffer comes back as a Uint8Array.
  const values = fs.readFileSync(path.join(released, 'values.js'), 'utf8');
  const portable = values.replace('Buffer.from(', 'new TextEncoder().encode(');
  fs.writeFileSync(path.join(folder, 'released.js'), portable);
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  npmInstall(folder, ['--ignore-scripts', tarball()]);
  exec(folder, [process.execPath, 'store.js']);
  return folder;
}

export const project = newProject();

export const storedFile = (name) => fs.readFileSync(path.join(project, 'public', name));

/** Each gives the minified code of an entry of the project, and fails at any warning. */
export const BUNDLERS = {
  async esbuild(entry) {
    const { outputFiles, warnings } = await requireTool('esbuild').build({
      absWorkingDir: project,
      entryPoints: [entry],
      bundle: true,
      minify: true,
      format: 'esm',
      write: false,
      // Those that Wrangler sets.
      ...(entry.endsWith('worker.js') && { conditions: ['workerd', 'worker', 'browser'] }),
    });
    assert.deepEqual(warnings, []);
    return outputFiles[0].text;
  },

  async Vite(entry) {
    const { build, createLogger } = requireTool('vite');
    const warnings = [];
    const warn = (message) => warnings.push(message);
    const { output } = await build({
      root: project,
      configFile: false,
      logLevel: 'warn',
      customLogger: { ...createLogger('warn'), warn, warnOnce: warn },
      build: { write: false, rolldownOptions: { input: entry, preserveEntrySignatures: 'strict' } },
    });
    assert.deepEqual([warnings, output.length], [[], 1]);
    return output[0].code;
  },
};

const PAGE =
  '<!doctype html><link rel="icon" href="data:,"><script type="module" src="/page.js"></script>';

/** Serves a page that runs some code, and the stored files, for as long as `work` takes. */
export async function withPage(code, headers, work) {
  const server = http.createServer((request, response) => {
    const name = request.url.split('?')[0].slice(1);
    const send = (type, body) =>
      response.writeHead(200, { ...headers, 'content-type': type }).end(body);
    if (name === '') send('text/html', PAGE);
    else if (name === 'page.js') send('text/javascript', code);
    else if (/^[\w.-]+\.eps$/.test(name)) send('application/octet-stream', storedFile(name));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await work(`http://127.0.0.1:${server.address().port}/`);
  } finally {
    server.close().closeAllConnections();
  }
}

/** Runs a worker in workerd. `work` gets a function that gives the JSON of its answer to a path. */
export async function withWorker(contents, options, work) {
  const worker = new (requireTool('miniflare').Miniflare)({
    modules: [{ type: 'ESModule', path: 'worker.js', contents }],
    compatibilityDate: '2026-04-01',
    host: '127.0.0.1',
    // Otherwise it downloads a sample of `request.cf`.
    cf: false,
    ...options,
  });
  try {
    return await work(async (route) => {
      const signal = AbortSignal.timeout(90_000);
      const response = await worker.dispatchFetch(`http://localhost${route}`, { signal });
      const text = await response.text();
      assert.ok(response.ok, text);
      return JSON.parse(text);
    });
  } finally {
    await worker.dispose();
  }
}

function findChromium() {
  const found = process.env.PATH.split(path.delimiter)
    .flatMap((folder) =>
      ['chromium', 'chromium-browser', 'google-chrome'].map((name) => path.join(folder, name)),
    )
    .find((file) => fs.existsSync(file));
  assert.ok(found, 'Chromium is not on the PATH. On Debian, run: apt-get install chromium');
  return found;
}

let browser;

/** Gives `work` a new tab. */
export async function withTab(work) {
  browser ??= await requireTool('playwright-core').chromium.launch({
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  const tab = await browser.newPage();
  tab.setDefaultTimeout(90_000);
  try {
    return await work(tab);
  } finally {
    await tab.close();
  }
}

export async function closeBrowser() {
  await browser?.close();
}
