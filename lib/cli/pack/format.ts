// Tells CSV from JSON: by the flags, by the name, and else by the first lines.

import type { Arguments } from '../arguments.js';
import { UsageError } from '../problems.js';
import type { LayoutOptions } from './csv/layout.js';
import type { InputText } from './input-text.js';
import { withoutGzipExtension } from './open-input.js';

export const JSON_EXTENSION: RegExp = /\.\w*json\w*$/i;
export const CSV_EXTENSION: RegExp = /\.(?:csv|tsv|tab|psv)$/i;

const HEAD_BYTES = 2 ** 16;

const JSON_CONTAINER = /^\s*(?:\{\s*["}]|\[\s*(?:[[\]{"]|-?\d+\s*[,.\]]))/;
const JSON_STRING = /"(?:[^"\\\n]|\\.)*"?/g;
const JSON_WORD = /^(?:true|false|null|NaN|-?Infinity|-?\d[\d.eE+-]*|)$/;
const MARKUP = /^\s*<(?:!doctype|html|\?xml)/i;

/** The first of the given flags that asks for a table. */
export function tableFlagOf({ switches, values }: Arguments): string | undefined {
  return ['table', 'index', 'column', 'delimiter', 'header'].find(
    (flag) => switches.has(flag) || values.has(flag),
  );
}

export function layoutOptionsOf({ operands, values }: Arguments): LayoutOptions {
  const delimiter = values.get('delimiter')?.replace(/^(?:tab|\\t)$/, '\t');
  if (delimiter !== undefined && !/^[^\n\r "\x80-\uffff]$/.test(delimiter))
    throw new UsageError('--delimiter takes "tab", or one ASCII character but a space or a quote');
  const header = values.get('header');
  if (header !== undefined && !/^(?:none|[1-9]\d{0,14})$/.test(header))
    throw new UsageError('--header takes the number of a line, from 1, or "none"');
  return {
    delimiter,
    headerLine: header === undefined ? undefined : header === 'none' ? 0 : Number(header),
    expectsTabs: /\.(?:tsv|tab)$/i.test(withoutGzipExtension(operands[0]!)),
  };
}

/** Two lines with a delimiter, in what cannot be JSON and is not JSON with a mistake in it. */
function looksDelimited(head: string): boolean {
  const bare = head.replace(JSON_STRING, ' ');
  const words = bare.split(/\s+/).slice(0, head.length === HEAD_BYTES ? -1 : undefined);
  if (/[[{]\s*(?:$|[[{:])|^\s*[[{]/m.test(bare) || words.every((word) => JSON_WORD.test(word)))
    return false;
  return bare.split(/[\r\n]/).filter((line) => /[,;\t|]/.test(line)).length > 1;
}

export function isCsv(text: InputText, args: Arguments): boolean {
  const { operands, switches, values } = args;
  if (values.has('delimiter') || values.has('header')) return true;
  const name = withoutGzipExtension(operands[0]!);
  const head = text.read(text.start, text.start + HEAD_BYTES).toString('latin1');
  if (JSON_EXTENSION.test(name) || JSON_CONTAINER.test(head)) return false;
  const jsonFlag = ['any', 'ndjson'].find((flag) => switches.has(flag));
  if (!CSV_EXTENSION.test(name)) {
    if (jsonFlag !== undefined || MARKUP.test(head)) return false;
    // Rows of JSON begin with a bracket, or with the record separator of RFC 7464.
    return tableFlagOf(args) ? !'[{\x1e'.includes(head.trim()[0] ?? '[') : looksDelimited(head);
  }
  if (jsonFlag !== undefined)
    throw new UsageError(`--${jsonFlag} is for JSON, and CSV always becomes a table; leave it out`);
  if (MARKUP.test(head))
    throw text.invalid('this is HTML or XML, such as the page of a failed download; get the CSV');
  return true;
}
