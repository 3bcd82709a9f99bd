import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import zlib from 'node:zlib';
import * as eps from 'epserde';
import * as fc from 'fast-check';
import { assertReadsAsReference } from '../fuzz/targets/csv.js';
import { runs } from '../support/random-types.js';
import { useScratchFolder } from '../support/scratch.js';
import { HOSTILE, MAIN, UNSAFE, assertRefused, epserde, output } from './support.js';

const CLEAN = 'id,name,price\n1,Zoë “Z” €,1234.5\n2,"Doe; J, Jr",-0.25\n3,,7\n';
const ROWS = [
  { id: 1, name: 'Zoë “Z” €', price: 1234.5 },
  { id: 2, name: 'Doe; J, Jr', price: -0.25 },
  { id: 3, name: null, price: 7 },
];

const inQuotes = (cell) => `"${cell.replaceAll('"', '""')}"`;

describe('epserde pack, from CSV @once', () => {
  const file = useScratchFolder();

  function command(content, flags = [], name = 'in.csv') {
    fs.writeFileSync(file(name), content);
    return ['pack', file(name), file(), ...flags];
  }

  /** The rows that were stored, and what was said below the heading. */
  async function packed(...args) {
    const said = await output(...command(...args));
    return { rows: eps.loadFull(file()), said: said.slice(said.indexOf('\n') + 1) };
  }

  const rowsOf = async (...args) => (await packed(...args)).rows;

  it('leaves the type of an empty column open, as eps.tableOf does', async () => {
    const { rows, said } = await packed('id,at\n1,\n2,""\n');
    assert.match(said, /at +Option<\(\)> +every cell is empty; .* --column at:TYPE/);
    eps.tableOf(rows).store(file('expected'), rows);
    assert.ok(fs.readFileSync(file()).equals(fs.readFileSync(file('expected'))));
    const later = eps.table({ id: eps.u8, at: eps.option(eps.date) });
    assert.deepEqual(later.loadFull(file(), { evolve: true }), [
      { id: 1, at: null },
      { id: 2, at: null },
    ]);
  });

  it('tells Parquet from a header that begins as it does', async () => {
    const parquet = command('PAR1\x15\x04\x15\0PAR1', [], 'in.parquet');
    await assertRefused(parquet, 1, /a Parquet file.*export it as Arrow or CSV/);
    assert.deepEqual(await rowsOf('PAR1,PAR2\n1,2\n'), [{ PAR1: 1, PAR2: 2 }]);
  });

  describe('as people save it', () => {
    const semicolons = 'id;name;price\n1;Zoë “Z” €;1.234,5\n2;"Doe; J, Jr";-0,25\n3;;7\n';
    const tabs = 'id\tname\tprice\n1\tZoë “Z” €\t1234.5\n2\tDoe; J, Jr\t-0.25\n3\t\t7\n';
    const windows = CLEAN.replace('“', '\x93').replace('”', '\x94').replace('€', '\x80');
    const FORMS = {
      'a byte-order mark': [`\ufeff${CLEAN}`],
      'UTF-16': [Buffer.from(`\ufeff${tabs}`, 'utf16le')],
      'UTF-16, big-endian with no mark': [Buffer.from(CLEAN, 'utf16le').swap16()],
      'Windows-1252': [Buffer.from(windows, 'latin1'), /read as Windows-1252/],
      gzip: [zlib.gzipSync(CLEAN)],
      CRLF: [CLEAN.replaceAll('\n', '\r\n')],
      CR: [CLEAN.replaceAll('\n', '\r')],
      'mixed line ends, and none last': [CLEAN.replace('\n', '\r\n').trim()],
      tabs: [tabs],
      bars: [tabs.replaceAll('\t', '|')],
      'semicolons and decimal commas': [semicolons, /"1.234,5", which is read as 1234.5/],
      'thousands commas': [CLEAN.replace('1234.5', '"1,234.5"'), /read as 1234.5/],
      'no-break spaces in numbers': [semicolons.replace('1.234', '1\xa0234'), /read as 1234.5/],
      'a typographic minus': [CLEAN.replace('-0', '−0')],
      "Excel's sep= line": [`sep=^\r\n${tabs.replaceAll('\t', '^')}`],
      'quotes around everything': [tabs.replace(/(?<=^|\t)[^\t\n]*(?=[\t\n])/gm, inQuotes)],
      'spaces after the delimiters': [CLEAN.replace(/,(?! )/g, ', '), /Spaces beside/],
      'spaces around the names': [CLEAN.replace('id,name,price', ' id,name ,price ')],
      'trailing delimiters': [CLEAN.replaceAll('\n', ',,\n')],
      'trailing delimiters in the rows only': [CLEAN.replace(/(?<=\d)\n/g, ',\n')],
      'empty rows at the ends': [`\n\n${CLEAN},,\n  \n\n`],
      'empty rows between': [CLEAN.replace('\n2', '\n\n , ,\n2'), /empty: 2 rows, from line 3/],
      'a title': [`Prices\n${CLEAN}`, /Line 2 is the header.*--header 1/],
      'a padded title': [`Prices, 2024;;\n;;\n${semicolons}`, /Line 3 is the header/],
      'details above': [`Source,shop\nSaved,2024-01-02\n\n${CLEAN}`, /Line 4 is the header/],
      comments: [`# Saved: Monday, noon, by us\n# Shop\n${tabs}`, /Line 3 is the header/],
      'the header again': [
        CLEAN.replace('\n3', '\n\ufeffid,name,price\n3'),
        /again: 1 row, on line 4/,
      ],
    };
    for (const [name, [content, remark]] of Object.entries(FORMS))
      it(`takes ${name}`, async () => {
        const { rows, said } = await packed(content);
        assert.deepEqual(rows, ROWS);
        if (remark) assert.match(said, remark);
        else assert.equal(said, '  id     u8\n  name   Option<String>\n  price  f64\n');
      });

    it('tells CSV from JSON where the name does not', async () => {
      for (const input of [[CLEAN], [tabs], [zlib.gzipSync(semicolons)]]) {
        assert.equal((await epserde(['pack', '-', file()], { input })).status, 0);
        assert.deepEqual(eps.loadFull(file()), ROWS);
      }
      assert.deepEqual(await rowsOf('word\na\n', ['--table'], 'in.txt'), [{ word: 'a' }]);
      assert.deepEqual(await rowsOf('"a,b"\t1\n"c,d"\t2\n', [], 'in.txt'), ['a,b', 1, 'c,d', 2]);
      assert.deepEqual(await rowsOf('[{"a":1}]'), [{ a: 1 }]);
      const log = 'Starting, wait\n{"a":1,"b":2}\n';
      await assertRefused(command(log, [], 'in.txt'), 1, /line 1, column 1: expected a value/);
    });

    it('keeps what is in a cell', async () => {
      const { rows, said } = await packed('a,b\r\n"x\r\n\r\n""y""",5" disk\r\n\ufeffz, NA \r\n');
      assert.deepEqual(rows, [
        { a: 'x\r\n\r\n"y"', b: '5" disk' },
        { a: '\ufeffz', b: ' NA ' },
      ]);
      assert.match(said, /b +String +spaces are kept: line 5 has " NA "/);
    });

    it('reads TSV that has no quoting', async () => {
      const { rows, said } = await packed('a\tb\n"x"\t1\n"Up" above\t2\n', [], 'in.tsv');
      assert.deepEqual(
        rows.map(({ a }) => a),
        ['"x"', '"Up" above'],
      );
      assert.match(said, /quote on line 3 does not enclose a cell/);
    });

    it('reads one column, whatever is in it', async () => {
      assert.deepEqual(await rowsOf('n\na;b\nc\nd'), [{ n: 'a;b' }, { n: 'c' }, { n: 'd' }]);
      assert.deepEqual(await rowsOf('n\nDoe, J\nn', [], 'in.tsv'), [{ n: 'Doe, J' }, { n: 'n' }]);
      await assertRefused(command('n\na|b\nc|d'), 1, /line 2: this row has 2 cells.*--delimiter/);
      assert.deepEqual(await rowsOf('n\na|b', ['--delimiter', ',']), [{ n: 'a|b' }]);
    });

    it('names the columns that the header does not', async () => {
      const { rows, said } = await packed(',a,a,a2,,__proto__\n0,1,2,3,,4\n');
      assert.equal(JSON.stringify(rows), '[{"column1":0,"a":1,"a3":2,"a2":3,"__proto__":4}]');
      assert.match(
        said,
        /column1 +u8 +the header has no name for it\n.*\n +a3 +u8 +it repeats "a"/,
      );
    });

    it('finds a header that begins with a hash, has years, or is all there is', async () => {
      assert.deepEqual(await rowsOf('# note\n#at,n\nx,y\n'), [{ '#at': 'x', n: 'y' }]);
      assert.deepEqual((await rowsOf('#tag,n\n#a,1\nb,2\n'))[0], { '#tag': '#a', n: 1 });
      assert.deepEqual(await rowsOf('# x,y\n1,2\n'), [{ '# x': 1, y: 2 }]);
      assert.deepEqual(await rowsOf('GDP\n\nland,2020\nX,5\n'), [{ land: 'X', 2020: 5 }]);
      assert.deepEqual(await rowsOf('a,b\n'), []);
    });

    it('is told where the header is, or that there is none', async () => {
      assert.match((await packed('1,x\n2,y\n')).said, /Line 1 has numbers.*--header none/);
      assert.deepEqual(await rowsOf('1,x\n', ['--header', 'none']), [{ column1: 1, column2: 'x' }]);
      assert.deepEqual(await rowsOf('1,5;2,5', ['--header=none']), [
        { column1: 1.5, column2: 2.5 },
      ]);
      assert.deepEqual(await rowsOf(`"A, b, c\r\n${CLEAN}`, ['--header', '2']), ROWS);
      await assertRefused(command(CLEAN, ['--header', '9']), 2, /has nothing on line 9/);
    });

    it('says which rows are short, or may be totals', async () => {
      const { rows, said } = await packed('a,b\n"x\ny",1\nz\nTotal,1\n');
      assert.deepEqual(
        rows.map(({ b }) => b),
        [1, null, 1],
      );
      assert.match(said, /lack of cells: 1 row, on line 4.\nLine 5 looks like totals/);
    });

    it('gives the line and the cause of what it cannot read', async () => {
      const many = `a,b\n${'"x\ny",1\n'.repeat(10_000)}`;
      for (const [content, pattern] of [
        [`${many}1,2,3\n`, /line 20002: this row has 3 cells, and the header on line 1 has 2/],
        ['a,b\n1,2,3\n4,5,6\n', /line 2: this row has 3 cells/],
        [`${many}1,"x\n2,y\n`, /line 20002, column 3: this quote is never closed/],
        ['a;b\n1;"x\n2;"y"\n', /line 2, column 3: this quote is not closed/],
        ['a,b\n1,"x \\"y\\""\n', /line 2, column 3: text follows the closing quote/],
        [Buffer.from('a,b\nZo\xc3\xab,Zo\xeb\n', 'latin1'), /line 2, column 7: .*not valid UTF-8/],
        [Buffer.from('a\n\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1'), /line 2.*not Windows-1252/],
        ['a,b\n1,2\n\0\0\0', /line 3, column 1: there is a zero byte/],
        ['<!DOCTYPE html>\n', /this is HTML/],
        [' \n,,\n', /no header or row/],
        ['a,'.repeat(2001), /line 1.*2002 columns pass the limit of 2000/],
      ])
        await assertRefused(command(content), 1, pattern);
      assert.ok(!fs.existsSync(file()));
    });

    it('splits any text as a plain parser does, in pieces of any size', () => {
      const part = fc.constantFrom(...'aé,,\n\r "', '""', '\r\n', ',"b"', '",');
      fc.assert(
        fc.property(fc.array(part, { size: 'medium', maxLength: 25 }), fc.nat(15), (parts, size) =>
          assertReadsAsReference(parts.join(''), size + 1, file('in.csv')),
        ),
        runs(500),
      );
    });
  });

  describe('the type of a column', () => {
    async function column(cells, type, delimiter = ',') {
      const lines = cells.map((cell) => `${inQuotes(cell)}${delimiter}k`);
      const flags = type ? ['--column', `x:${type}`] : [];
      const { rows, said } = await packed([`x${delimiter}key`, ...lines].join('\n'), flags);
      const [, name, note] = /^ +x +(\S+) *(.*)/.exec(said);
      return { name, note, values: rows.map(({ x }) => x) };
    }

    async function assertColumn(cells, name, values, note = /^$/, ...rest) {
      const got = await column(cells, ...rest);
      assert.deepEqual([got.name, got.values], [name, values]);
      assert.match(got.note, note);
    }

    const assertText = (cells, ...rest) => assertColumn(cells, 'String', cells, ...rest);
    const dates = (...texts) => texts.map((text) => new Date(text));

    it('is the narrowest that holds all of it', async () => {
      await assertColumn(['0', ' 255 '], 'u8', [0, 255]);
      await assertColumn(['-1', '', '+128', '12.0'], 'Option<i16>', [-1, null, 128, 12]);
      await assertColumn(['9007199254740991'], 'u64', [2 ** 53 - 1]);
      await assertColumn(['1', '9007199254740993'], 'i64', [1n, 2n ** 53n + 1n], /bigints/);
      await assertColumn([`${2n ** 128n - 1n}`], 'u128', [2n ** 128n - 1n], /bigints/);
      await assertColumn(['1.50', '1e5', '-0', '.5'], 'f64', [1.5, 1e5, -0, 0.5]);
      await assertColumn(['1e+20', 'NaN', '-inf'], 'f64', [1e20, NaN, -Infinity]);
      await assertColumn(['0.10000000000000001', '1.000000000000000056e-01'], 'f64', [0.1, 0.1]);
      await assertColumn(['TRUE', 'false', ' '], 'Option<bool>', [true, false, null]);
      await assertColumn(['1', 'NA', '\\N'], 'Option<u8>', [1, null, null], /line 3 has "NA"/);
      await assertColumn(['', ''], 'Option<()>', [null, null], /every cell is empty/);
      const late = [...Array.from({ length: 20_000 }, () => '1'), 'x'];
      await assertText(late, /text, since line 20002 has "x"/);
    });

    it('still notices each kind of cell after many plain integers', async () => {
      const plain = Array.from({ length: 300 }, (_, i) => String(i % 200));
      const values = plain.map(Number);
      await assertColumn([...plain, '256'], 'u16', [...values, 256]);
      await assertColumn([...plain, '-1', ''], 'Option<i16>', [...values, -1, null]);
      await assertText([...plain, '007'], /line 302 has "007"/);
      const days = [...plain.map(() => '20240101'), '20240301', '20240230'];
      await assert.rejects(column(days, 'date'), /line 303.*20240230/);
    });

    it('is text wherever a number would change a value', async () => {
      await assertText(['12345', '01234'], /line 3 has "01234", with a leading zero/);
      await assertText(['+15551234567', '5551234567'], /phone number/);
      await assertText(['555 123 456'], /line 2/);
      await assertText(['1205', '12E3'], /line 3 has "12E3", which may be a code/);
      for (const cell of ['0.1234567890123456789', '9007199254740993', '1e+999', '1e-999'])
        await assertText(['0.5', cell], /line 3 has .*, which an f64 would round/);
      await assertText([`${2n ** 128n + 1n}`], /would round/);
      await assertText(
        ['1,10', '2,3'],
        /may be a list or a code; for numbers, pass --column x:f64-comma/,
      );
      await assertText(['$5', '7 %'], /text, since line 2 has "\$5"/);
      await assertText(['1.5', '1,5'], /line 3/);
      for (const cells of [['NA'], ['Nan'], ['0x10'], ['yes', 'no'], ['true', 'NA', 'x']])
        await assertText(cells);
    });

    it('reads 1,234 by the rest of the file, or leaves it', async () => {
      const readAs = (text) => new RegExp(`which is read as ${text}$`);
      await assertColumn(['1,234', '5'], 'u16', [1234, 5], readAs('1234'));
      await assertColumn(['0.5', '1,234'], 'f64', [0.5, 1234], readAs('1234'));
      await assertColumn(['12,34,567'], 'u32', [1234567], readAs('1234567'));
      await assertColumn(['1.234', '5'], 'f64', [1.234, 5]);
      await assertColumn(['1,234'], 'f64', [1.234], readAs('1.234'), undefined, ';');
      await assertText(['1.234', '5'], /not clear; pass --column x:f64-point or/, undefined, ';');
      await assertText(['1,234'], /not clear/, undefined, '\t');
      await assertColumn(['1.234', '5'], 'u16', [1234, 5], readAs('1234'), 'u16-comma', ';');
      assert.deepEqual(await rowsOf('a;b\n1.234;0,5\n'), [{ a: 1234, b: 0.5 }]);
      assert.deepEqual(await rowsOf('a\tb\n1.234\t0,5\n'), [{ a: '1.234', b: 0.5 }]);
      assert.deepEqual(await rowsOf('a\tb\n1.5\t1,10\n'), [{ a: 1.5, b: '1,10' }]);
      assert.deepEqual(await rowsOf('a;b\n1.234;192.168.100.200\n'), [
        { a: 1.234, b: '192.168.100.200' },
      ]);
    });

    it('is a date if that is ISO and real', async () => {
      const days = ['2024-02-29', '0001-01-01', '1900-03-01', '2000-12-31', '9999-12-31'];
      await assertColumn(days, 'Date', dates(...days));
      await assertColumn(
        ['2024-01-31T10:20:30.5Z', '2024-01-31 10:20:30.123000-0530', '2024-01-31 10:20+01'],
        'Date',
        dates('2024-01-31T10:20:30.500Z', '2024-01-31T15:50:30.123Z', '2024-01-31T09:20Z'),
      );
      const clocks = ['T23:59', ' 00:07:08', 'T19:00:59.004'].map((clock) => `2024-02-29${clock}`);
      const times = dates(...clocks.map((text) => `${text}Z`));
      await assertColumn(clocks, 'Date', times, /no zone are read as UTC/);
      await assertColumn(
        clocks.map((text) => `${text}Z`),
        'Date',
        times,
      );
      for (const cell of ['1900-02-29', '2024-04-31', '2024-13-01', '2024-01-01T24:00'])
        await assertText(['2024-01-01', cell], /text, since line 3/);
      await assertText(['2024-01-01T00:00:00.0001Z'], /only milliseconds.*--column x:date$/);
      await assertText(['01/02/2024'], /pass --column x:date-dmy or --column x:date-mdy$/);
      await assertText(['01/02/2024', '13.02.2024'], /pass --column x:date-dmy$/);
      await assertText(['2001/01/01 00:47'], /pass --column x:date$/);
    });

    it('is what --column says', async () => {
      await assertText(['1', 'NA', ' x'], /^$/, 'String');
      await assertColumn(['007', '+1', '1e2', '1 000'], 'u32', [7, 1, 100, 1000], /^$/, 'u32');
      await assertColumn(['1', '9007199254740993.0'], 'u64', [1n, 2n ** 53n + 1n], /^$/, 'u64');
      await assertColumn(['0.1'], 'f32', [Math.fround(0.1)], /^$/, 'f32');
      await assertColumn(['Y', '0', ''], 'Option<bool>', [true, false, null], /^$/, 'bool');
      for (const [type, cells, expected, note] of [
        ['date', ['2001/01/02 00:47', '20010102'], ['2001-01-02T00:47Z', '2001-01-02'], /UTC/],
        ['date', ['2024-01-01T00:00:00.1239Z'], ['2024-01-01T00:00:00.123Z'], /cut/],
        ['date-dmy', ['1.2.2024', '3-Sept-68'], ['2024-02-01', '2068-09-03'], /1969 to 2068/],
        [
          'date-mdy',
          ['1/2/69 12:05 AM', 'May 4, 2000'],
          ['1969-01-02T00:05Z', '2000-05-04'],
          /UTC/,
        ],
      ])
        await assertColumn(cells, 'Date', dates(...expected), note, type);
    });

    it('gives the line and the cause for a cell that does not fit --column', async () => {
      for (const [type, good, bad, cause] of [
        ['u8', '1', '256', 'which is not an integer from 0 to 255'],
        ['u32', '1', '1.234', 'which is not an integer'],
        ['i64', '1', 'x', 'which is not an integer'],
        ['f32', '1', '1e39', 'which is not a number that an f32 holds'],
        ['f64', '1.5', '2,5', 'but its decimal mark is a point'],
        ['bool', 'no', '2', 'which is not true, false'],
        ['date', '2024-01-01', '1/2/2024', 'which is not a real date .*date-dmy'],
        ['date-mdy', '1/2/2024', '13/2/2024', 'which is not a real date with its month first'],
      ]) {
        const args = command(`a:b\n${good}\n"${bad}"\n`, ['--column', `a:b:${type}`]);
        await assertRefused(args, 1, new RegExp(`line 3: the column "a:b" has "${bad}", ${cause}`));
      }
      const unclear = command('a\tb\n1,234\t1\n', ['--column', 'a:f64']);
      await assertRefused(unclear, 1, /line 2: .*not clear; pass --column a:f64-point/);
    });
  });

  it('refuses wrong flags', async () => {
    for (const [flags, pattern] of [
      [['--column', 'id'], /not NAME:TYPE; the types are/],
      [['--column', 'id:int'], /not NAME:TYPE/],
      [['--column=id:u8', '--column=id:u16'], /two types/],
      [['--column', 'Name:string'], /"Name" is no column; did you mean "name"/],
      [['--index', 'colour'], /the columns are "id", "name", "price"/],
      [['--delimiter', ',,'], /--delimiter takes/],
      [['--header', '0'], /--header takes/],
      [['--any'], /CSV always becomes a table/],
    ])
      await assertRefused(command(CLEAN, flags), 2, pattern);
    fs.writeFileSync(file('other.csv'), CLEAN);
    await assertRefused(['pack', file('in.csv'), file('other.csv')], 2, /name of CSV/);
  });

  it('writes what a table of the same type does', async () => {
    await packed(CLEAN, ['--index', 'name']);
    eps.tableOf(ROWS, { index: ['name'] }).store(file('expected'), ROWS);
    assert.deepEqual(fs.readFileSync(file()), fs.readFileSync(file('expected')));
  });

  it('prints a header as text, and quotes it in advice', async () => {
    const name = `${HOSTILE.replace('\0', '')}x`;
    for (const flags of [[], ['--json']]) {
      const content = `${inQuotes(name)},${inQuotes(name)}\n1/2/2024,${inQuotes(` ${name}`)}\n`;
      assert.doesNotMatch(await output(...command(content, flags)), UNSAFE);
    }
    assert.equal(Object.keys(eps.loadFull(file())[0])[0], name);
    const { said } = await packed("it's $HOME\n13/2/2024\n");
    assert.ok(said.endsWith(String.raw`--column 'it'\''s $HOME:date-dmy'` + '\n'), said);
  });

  it('shows its progress on a terminal', async () => {
    const { now } = Date;
    let time = 0;
    Date.now = () => (time += 1000);
    const { stderr } = await epserde(command(CLEAN), { isTTY: true }).finally(
      () => (Date.now = now),
    );
    assert.match(stderr, /1\/2 Inferring.*100%[^]*2\/2 Writing.*100%/);
  });

  function packInSmallHeap(content) {
    const args = ['--max-old-space-size=24', MAIN, ...command(content)];
    const env = { ...process.env, TZ: 'Asia/Kolkata' };
    return spawnSync(process.execPath, args, { encoding: 'utf8', env });
  }

  it('packs a file larger than the heap, in any time zone @slow', () => {
    const row = `2024-06-01 12:00,"${'é\n'.repeat(60)}"\n`;
    assert.equal(packInSmallHeap(`at,text\n${row.repeat(200_000)}`).stderr, '');
    const table = eps.mmap(file()).uncase();
    assert.equal(table.length, 200_000);
    assert.deepEqual(table.at(-1), { at: new Date('2024-06-01T12:00Z'), text: 'é\n'.repeat(60) });
  });

  it('holds no piece of the text for the sake of one cell @slow', () => {
    const rows = Array.from(
      { length: 2000 },
      (_, i) => `a-long-identifier-${i},${'x'.repeat(30_000)}`,
    );
    assert.equal(packInSmallHeap(`id,text\n${rows.join('\n')}`).stderr, '');
    assert.equal(eps.mmap(file()).uncase().at(-1).id, 'a-long-identifier-1999');
  });

  it('stops early at an unclosed quote or an endless row', () => {
    for (const [content, pattern] of [
      [`a,b\n1,"x\n${'2,y\n'.repeat(8e6)}`, /line 2, column 3: this quote is not closed within/],
      [`a,b\n1,2\n${','.repeat(3e7)}`, /line 3, .*this row does not end within/],
    ]) {
      const { status, stderr } = packInSmallHeap(content);
      assert.match(stderr, pattern);
      assert.equal(status, 1);
    }
  });
});
