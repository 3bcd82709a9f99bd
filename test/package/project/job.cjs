// What a user does with the package, in any runtime. It leaves what it ran on in report.json.
const assert = process.getBuiltinModule('node:assert/strict');
const fs = process.getBuiltinModule('node:fs');
const http = process.getBuiltinModule('node:http');

const numbers = Float64Array.from({ length: 100_000 }, (_, i) => 3 * i);
const titles = ['Dune', 'Война и мир '.repeat(20)];

async function withSchema(eps) {
  const Point = eps.struct('geo::Point', { x: eps.f32, y: eps.f32 }, { zeroCopy: true });
  const Track = eps.struct('geo::Track', { name: eps.string, points: eps.vec(Point) });
  const track = { name: 'run', points: [{ x: 1, y: 2 }] };
  await Track.storeAsync('run.eps', track);
  assert.deepEqual(await Track.loadFullAsync('run.eps'), track);
  const file = Track.mmap('run.eps');
  await file.prefetch();
  assert.deepEqual(file.uncase().points.at(0), { x: 1, y: 2 });
  file.close();
  assert.throws(() => file.uncase(), { code: 'ERR_EPSERDE_CLOSED' });
  assert.deepEqual(Track.loadMmap('run.eps').uncase().points.toArray(), track.points);
}

function withoutSchema(eps) {
  const value = { numbers, titles, stock: new Map([['pears', 3]]), made: new Date(1e12) };
  eps.store('index.eps', value);
  eps.verify('index.eps');
  assert.deepEqual(eps.loadFull('index.eps'), value);
  const file = eps.mmap('index.eps');
  const mapped = file.uncase();
  assert.deepEqual(mapped.numbers, numbers);
  assert.deepEqual([mapped.titles.at(1), mapped.stock.get('pears')], [titles[1], 3]);
  const view = mapped.numbers;
  file.close({ detach: true });
  assert.equal(view.length, 0);
  return file.backend;
}

function withAny(eps) {
  const value = { rows: Array.from({ length: 1000 }, (_, id) => ({ id, tags: [id, 'a', null] })) };
  eps.any.store('any.eps', value);
  eps.verify('any.eps');
  assert.deepEqual(eps.any.loadFull('any.eps'), value);
  assert.equal(eps.mmap('any.eps').uncase().rows[999].tags[0], 999);
}

function withSux(eps, { EliasFano, RearCodedList }) {
  eps.store('numbers.ef', EliasFano.from(numbers));
  const list = eps.mmap('numbers.ef').uncase();
  assert.ok(list instanceof EliasFano);
  assert.deepEqual(list.succ(3001), { index: 1001, value: 3003 });
  assert.deepEqual(list.getMany(Uint32Array.from(numbers.keys())), numbers);
  eps.store('titles.rcl', RearCodedList.from(titles));
  assert.equal(eps.mmap('titles.rcl').uncase().indexOf(titles[1]), 1);
}

async function withRemote({ openRemote }) {
  const bytes = fs.readFileSync('index.eps');
  const server = http.createServer((request, response) => {
    const [first, last] = request.headers.range.match(/\d+/g).map(Number);
    response.writeHead(206, { 'content-range': `bytes ${first}-${last}/${bytes.length}` });
    response.end(bytes.subarray(first, last + 1));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  try {
    // jsdom has no fetch.
    const url = globalThis.fetch && `http://127.0.0.1:${server.address().port}/`;
    const file = await openRemote(url ?? bytes);
    assert.equal(await file.at('numbers', 50_000).value(), 150_000);
    assert.equal(await file.at('titles', 1).value(), titles[1]);
    assert.equal(await file.at('stock', 'pears').value(), 3);
    assert.ok(file.stats.bytes < bytes.length / 2);
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

function withMistakes(eps) {
  assert.throws(
    () => eps.vec(eps.u8).mmap('index.eps'),
    (error) =>
      error instanceof eps.EpserdeError &&
      error instanceof Error &&
      error.code === 'ERR_EPSERDE_TYPE_HASH',
  );
  assert.throws(() => eps.mmap('absent.eps'), { code: 'ENOENT' });
}

/** Enough mappings, over several turns, for the runtime to collect some while others are made. */
async function withManyOpens(eps) {
  const Numbers = eps.vec(eps.f64);
  Numbers.store('numbers.eps', numbers);
  const kept = Numbers.mmap('numbers.eps').uncase();
  for (let turn = 0; turn < 10; turn++) {
    for (let i = 0; i < 100; i++) assert.equal(Numbers.mmap('numbers.eps').uncase()[i], 3 * i);
    await new Promise((resolve) => setTimeout(resolve));
  }
  assert.deepEqual(kept, numbers);
}

/** The binaries that Linux says are loaded. */
function loadedBinaries() {
  if (process.platform !== 'linux') return undefined;
  const names = fs.readFileSync('/proc/self/maps', 'utf8').match(/(?<=epserde-)[\w-]+(?=\.node)/g);
  return [...new Set(names)];
}

module.exports = async function job(eps, sux, fingerprint, remote) {
  await withSchema(eps);
  const backend = withoutSchema(eps);
  withAny(eps);
  withSux(eps, sux);
  await withRemote(remote);
  withMistakes(eps);
  await withManyOpens(eps);
  assert.equal(fingerprint.reflectHash(eps.vec(eps.u8)).length, 32);
  fs.writeFileSync('report.json', JSON.stringify({ backend, binaries: loadedBinaries() }));
};
