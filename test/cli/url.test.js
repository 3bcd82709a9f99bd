import assert from 'node:assert/strict';
import fs from 'node:fs';
import * as eps from 'epserde';
import { EliasFano } from 'epserde/sux';
import { useServer } from '../remote/server.js';
import { useScratchFolder } from '../support/scratch.js';
import { FLIGHT_COLUMNS, flightAt, range } from '../table/support.js';
import { assertRefused, epserde, output } from './support.js';

const QUERY = '?signature=SECRET';
const MIB = 2 ** 20;

describe('the command on a URL @once', () => {
  const file = useScratchFolder();
  const server = useServer();

  const Flights = eps.table(FLIGHT_COLUMNS, { index: ['origin'] });
  const textOf = (i, length) => `${i} `.padEnd(length, 'x');
  const fetched = () => server().ranges.reduce((sum, [start, end]) => sum + end - start, 0);
  const bytesOf = (type, value, trailer = true) => type.serialize(value, { trailer });

  function host(bytes) {
    fs.writeFileSync(file(), bytes);
    return server().host(bytes) + QUERY;
  }

  /** Afterwards, the server's ranges are those of this one command. */
  async function assertSame(command, ...rest) {
    const { url } = server();
    const local = await epserde([command, file(), ...rest]);
    for (const name of ['stdout', 'stderr'])
      local[name] = local[name]
        .replaceAll(file(), url)
        .replaceAll(JSON.stringify(file()), `"${url}"`);
    server().ranges.length = 0;
    assert.deepEqual(await epserde([command, url + QUERY, ...rest]), local, `${command} ${rest}`);
    return local;
  }

  const value = {
    title: 'Dune',
    list: range(40, (i) => ({ id: i, name: `n${i}` })),
    floats: Float64Array.of(1.5, NaN, -0),
    map: new Map(range(30, (i) => [i * 3, { at: new Date(i) }])),
    set: new Set(['a', 'b', 'c']),
    words: Object.fromEntries(range(700, (i) => [i % 9 ? `w${i}` : 900 - i, [i]])),
    mixed: [1, 'two', { three: new Map([['k', 3n]]), none: null }, new Set([4])],
  };
  const PATHS = `. title title.x titel list list[-1] list[3].name list[3].nmae list[40] list.length
    list.id list[2:4] list[5:][1:3][0].id list[9:2] floats floats[1:] floats[2] map map[6].at map[7]
    map[1:3] map.entries[2].value map.entries.length set set[1] set[1:] set.a words words.w1 words[891]
    words.zebra words.entries[:3] words[0:1] mixed mixed[2].three.k mixed[2].three.q mixed[2].none.x
    mixed[2].three[0:1] mixed[3][0] entries[0] [0:1]`.split(/\s+/);
  const Typed = eps.struct('t::Typed', {
    flights: Flights,
    note: eps.optional(eps.string),
    pair: eps.array(eps.u8, 2),
    sorted: EliasFano.type(),
  });
  const typed = () => ({
    flights: range(300, flightAt),
    pair: [1, 2],
    sorted: EliasFano.from([1, 5, 9]),
  });
  const TYPED_PATHS = `flights flights[7] flights[-1].origin flights.origin flights[5:9].origin[1:]
    flights.length flights.orign flights[300] note pair[1] sorted sorted[1] sorted[1:] entries`.split(
    /\s+/,
  );

  const KINDS = {
    'an inferred type': [() => eps.serialize(value), PATHS],
    'eps.any': [() => bytesOf(eps.any, value), PATHS],
    'a table and a sux structure': [() => bytesOf(Typed, typed()), TYPED_PATHS],
    'a file with no trailer': [() => bytesOf(eps.vec(eps.u32), [1, 2, 3], false), ['[1]', '[3]']],
    'a file that is cut short': [() => eps.serialize(value).slice(0, -9), ['title']],
    'a file of another kind': [() => Buffer.from('<html>Not found</html>'.repeat(9)), ['title']],
    'an empty file': [() => new Uint8Array(0), ['title']],
  };
  for (const [kind, [make, paths]] of Object.entries(KINDS)) {
    it(`prints what it does for a local file, for ${kind}`, async () => {
      host(make());
      for (const command of ['inspect', 'verify', 'schema']) {
        await assertSame(command);
        await assertSame(command, '--json');
      }
      await assertSame('diff', file());
      for (const path of paths) await assertSame('dump', path);
      for (const flag of ['--ndjson', '--pretty', '--arrow'])
        await assertSame('dump', paths[0], flag);
    });
  }

  it('says where a file is damaged', async () => {
    const bytes = eps.serialize(range(9000, (i) => textOf(i, 30)));
    bytes[100_000] ^= 1;
    const url = host(bytes);
    assert.equal((await assertSame('verify')).status, 1);
    await assertRefused(['dump', url, '[2600]'], 1, /file\.eps: .*are damaged/);
  });

  const large = () => ({
    items: range(3000, (i) => (i === 7 ? [textOf(i, 5 * MIB)] : [textOf(i, 900), 'shared'])),
    map: new Map(range(5000, (i) => [`k${i}`, textOf(i, 901)])),
    words: Object.fromEntries(range(5000, (i) => [i % 2 ? `w${i}` : i, textOf(i, 902)])),
  });
  for (const [kind, serialize] of Object.entries({
    typed: eps.serialize,
    'eps.any': (data) => bytesOf(eps.any, data),
    irregular: (data) => eps.serialize([1, data]),
  })) {
    it(`dumps a large part in slices, and fetches no other: ${kind} @slow`, async () => {
      const bytes = serialize(large());
      host(bytes);
      const root = kind === 'irregular' ? '[1]' : '';
      for (const path of ['.items', '.map', '.words']) {
        assert.equal((await assertSame('dump', root + path)).status, 0);
        assert.ok(fetched() < 0.6 * bytes.length, `${path}: ${fetched()}`);
      }
      await assertSame('dump', `${root}.entries[2].value.w77`);
      for (const path of ['.items[2000]', '.words.w77', '.words.zebra', '.nothing']) {
        server().ranges.length = 0;
        await epserde(['dump', server().url, root + path]);
        assert.ok(fetched() < 2 * MIB, `${path}: ${fetched()}`);
      }
    });
  }

  it('inspects a large file from a small sample @slow', async () => {
    const Large = eps.struct('t::Large', {
      rows: eps.vec(eps.struct('t::Row', { id: eps.u32, text: eps.string })),
      flights: Flights,
      any: eps.any,
    });
    const rows = range(100_000, (id) => ({ id, text: textOf(id, 200) }));
    const url = host(
      bytesOf(Large, { rows, flights: range(50_000, flightAt), any: range(777, String) }),
    );
    const [local, remote] = [file(), url].map(
      async (each) => JSON.parse(await output('inspect', each, '--json')).root,
    );
    const summary = ({ fields }) => fields.map(({ name, length, bytes }) => [name, length, bytes]);
    assert.deepEqual(summary(await remote), summary(await local));
    assert.deepEqual(
      (await remote).fields.map(({ length }) => length),
      [100_000, 50_000, 777],
    );
    assert.ok(
      server().ranges.length < 50 && fetched() < 5 * MIB,
      `${server().ranges.length}, ${fetched()}`,
    );
  });

  it('shows the header of a large file with no trailer', async () => {
    const url = host(bytesOf(eps.vec(eps.u8), new Uint8Array(5 * MIB), false));
    const { status, stdout, stderr } = await epserde(['inspect', url]);
    assert.match(stdout, /\[u8\][^]*Type hash/);
    assert.match(stderr, /only its header was fetched/);
    assert.ok(status === 0 && fetched() < MIB);
  });

  it('leaves a file unchecked if the server fails, lies or replaces it', async () => {
    const [bytes, other] = [1, 2].map((fill) => eps.serialize(new Uint8Array(MIB).fill(fill)));
    const traps = [
      [(answer) => void (answer.status = 403), /403; check that the file is public/],
      [
        (answer) => void delete answer.headers['content-range'],
        /no Content-Range; download the file/,
      ],
      [({ headers }) => void (headers['content-range'] = `bytes 0-65535/${9e14}`), /no room/],
      [
        ({ number }) => void (number === 2 && server().host(other)),
        /replaced.*run the command again/,
      ],
    ];
    for (const [trap, pattern] of traps) {
      Object.assign(server(), { trap, ranges: [] });
      const { status, stdout } = await epserde(['verify', host(bytes), '--json']);
      const [{ file: name, result, message }] = JSON.parse(stdout);
      assert.deepEqual([status, name, result], [2, server().url, 'unchecked']);
      assert.match(message, pattern);
      assert.doesNotMatch(stdout, /SECRET/);
    }
  });

  it('shows no query or password in the message for a mistake', async () => {
    const url = host(eps.serialize(value));
    for (const args of [
      [url],
      ['inspect', file(), url],
      ['inspect', file(), url + 'x'.repeat(500)],
      ['inspect', file(), `--type=${url}`],
      ['pack', url, file('out.eps')],
      ['verify', url.replace('//', '//me:SECRET@')],
      ...['/', '#', '?'].map((sign) => ['inspect', url.replace('//', `//me:SECRET${sign}x@`)]),
      ['dump', `http://[${QUERY}`],
    ]) {
      const { status, stdout, stderr } = await epserde(args);
      assert.ok(status === 1 || status === 2, stderr);
      assert.doesNotMatch(stdout + stderr, /SECRET|signature/);
    }
  });
});
