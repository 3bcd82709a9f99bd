// The commands and their flags. Parsing and help both come from this table.

import { quoted } from '../support/text.js';
import type { Arguments, Flag, Syntax } from './arguments.js';
import { UsageError } from './problems.js';
import { closest } from './suggest.js';
import type { Host } from './terminal.js';

export interface Command extends Syntax {
  readonly summary: string;
  readonly details: string;
  readonly examples: readonly string[];
  /** Each command is loaded when it is used, so that the others do not slow its start. */
  readonly load: () => Promise<{ run(args: Arguments, host: Host): Promise<number> }>;
}

const type: Flag = { value: 'MODULE#NAME', help: 'The type of the file, as a module exports it' };
const json: Flag = { help: 'Report as JSON' };
const help: Flag = { short: 'h', help: 'Show this help' };

export const COMMANDS: readonly Command[] = [
  {
    name: 'inspect',
    operands: ['FILE'],
    summary: 'Show the format, the type and the size of each field',
    details:
      'A figure after ~ is estimated from a sample of the items.\nFor a file of unknown type, it shows the header.\nFILE may be a URL, of which a smaller sample is fetched.',
    flags: {
      depth: { value: 'N', help: 'Levels of fields to show (default: 4)' },
      type,
      json,
      help,
    },
    examples: ['inspect index.eps', 'inspect run.eps --type types.js#Track --depth 1'],
    load: () => import('./inspect/command.js'),
  },
  {
    name: 'dump',
    operands: ['FILE', '[PATH]'],
    summary: 'Print the value, or a part of it, as JSON',
    details:
      'PATH is made of name, .name, ["any key"], [3], [-1] and [10:20].\nIntegers are exact. NaN, the infinities and Dates are strings, and a Map is\nan array of pairs.\nFILE may be a URL, of which only the part at PATH is fetched.',
    flags: {
      ndjson: { help: 'Print each item of a list on a line of its own' },
      arrow: { help: 'Write a table as an Arrow IPC file, in place of JSON' },
      pretty: { help: 'Indent (the default on a terminal)' },
      type,
      json: { help: 'Print JSON on one line (the default elsewhere)' },
      help,
    },
    examples: ["dump run.eps 'points[3].x'", "dump index.eps 'words[10:20]' --ndjson"],
    load: () => import('./dump/command.js'),
  },
  {
    name: 'pack',
    operands: ['INPUT', 'OUTPUT'],
    summary: 'Store JSON, NDJSON, CSV or Arrow of any size',
    details:
      'INPUT is a file, or - for standard input, in UTF-8 or UTF-16, gzipped or not.\nSeveral values become an array. OUTPUT is replaced only once it is whole.\nCSV and TSV become a table. A TYPE is string, bool, u8 to u128, i8 to i128,\nf32, f64, date (year first), date-dmy or date-mdy. After a number type,\n-point or -comma gives its decimal mark.',
    flags: {
      any: { help: 'Store it as eps.any, which reads as parsed JSON does' },
      table: { help: 'Store rows of JSON as a table' },
      index: { value: 'COLUMN', help: 'Index this column of a table; may be repeated' },
      column: { value: 'NAME:TYPE', help: 'Give a column its type; may be repeated' },
      delimiter: { value: 'CHARACTER', help: 'The delimiter of CSV, or "tab" (default: found)' },
      header: { value: 'LINE', help: 'The line of its header, or "none" (default: found)' },
      ndjson: { help: 'Make an array even of one line or none' },
      json,
      help,
    },
    examples: [
      'pack cities.json cities.eps --any',
      'pack flights.csv flights.eps --index origin --column day:date-dmy',
      'pack - events.eps --ndjson < events.log',
    ],
    load: () => import('./pack/command.js'),
  },
  {
    name: 'verify',
    operands: ['FILE...'],
    summary: 'Check every byte, and say what is damaged and where',
    details:
      'The exit status is 0 if every file is sound, 1 if any is damaged or has no\nchecksums, and otherwise 2 if any could not be checked.\nA FILE may be a URL, which is downloaded to a temporary file.',
    flags: {
      'structure-only': { help: 'Pass a file with no checksums if its structure is sound' },
      type,
      json,
      help,
    },
    examples: ['verify data/*.eps', 'verify graph.ef --structure-only'],
    load: () => import('./verify.js'),
  },
  {
    name: 'schema',
    operands: ['FILE'],
    summary: 'Print the type as TypeScript or Rust',
    details:
      "Rust's hashes cover the crate and the module of each type, so the source has\na section for each crate.",
    flags: {
      lang: { value: 'ts|rust', help: 'The language (default: ts)' },
      crate: { value: 'NAME', help: 'Print only this crate of the Rust source' },
      type,
      json,
      help,
    },
    examples: ['schema run.eps > track.ts', 'schema cities.eps --lang rust > eps/src/lib.rs'],
    load: () => import('./schema/command.js'),
  },
  {
    name: 'diff',
    operands: ['OLD', 'NEW'],
    summary: 'List how two types differ, and say whether NEW can read OLD',
    details:
      'Each is a file, or MODULE#NAME. The exit status is 0 if NEW, with the option\nevolve, can read every value of OLD, and 1 if it cannot.',
    flags: { json, help },
    examples: ['diff users.eps types.js#Users', 'diff types.js#Users old/types.js#Users'],
    load: () => import('./diff/command.js'),
  },
];

export function commandNamed(name: string): Command {
  const command = COMMANDS.find((each) => each.name === name);
  if (command !== undefined) return command;
  const names = COMMANDS.map((each) => each.name);
  const guess = closest(name, [...names, 'help', '--help', '--version']);
  const cure = guess ? `did you mean ${guess}?` : `begin with one of ${names.join(', ')}`;
  throw new UsageError(`${quoted(name)} is not a command; ${cure}`);
}
