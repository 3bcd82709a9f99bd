// Follows the path of dump into a file at a URL. It fetches what a step needs, and leaves the rules
// and the messages to dump/select.ts.

import { inPropertyOrder } from '../../extensions/lazy-object.js';
import { type TypeFinder, bind } from '../../format/bind.js';
import { decodeEps } from '../../format/decode.js';
import { OpenSource } from '../../format/open.js';
import { OpenFile } from '../../remote/file.js';
import type { Part } from '../../remote/parts/part.js';
import { List } from '../dump/containers.js';
import type { Step } from '../dump/path.js';
import * as rules from '../dump/select.js';
import type { Host } from '../terminal.js';
import { UrlFile } from './file.js';
import { PartReader, TOO_LARGE } from './part-reader.js';

/** A part that the path has reached. Nothing of it is copied until the path ends. */
class Reached {
  readonly part: Part;

  constructor(part: Part) {
    this.part = part;
  }
}

async function reached(part: ReturnType<NonNullable<Part['at']>>): Promise<Reached> {
  return new Reached((await part)!);
}

async function inList(reader: PartReader, part: Part, step: Step): Promise<unknown> {
  const { selector } = step;
  if (typeof selector === 'object') return reached(part.slice!(selector.start, selector.end));
  const { columns } = part;
  if (columns !== undefined && typeof selector === 'string') {
    if (columns.includes(selector)) return reader.column(part, selector);
    if (selector !== 'length') rules.noSuchKey(step, 'column', selector, columns, columns.length);
  }
  const from = (at: number): Iterator<unknown> => ({
    next: () => ({ value: reached(part.at!(at)) }),
  });
  return rules.takeStep(new List(await part.length!(), from), step);
}

async function withoutKey(
  reader: PartReader,
  part: Part,
  key: string,
  step: Step,
): Promise<unknown> {
  if (key === 'entries') return reader.entries(part, (name, value) => ({ key: name, value }));
  let keys = await reader.ifSmall(() => reader.firstKeys(part, rules.KEYS_COMPARED));
  if (keys === TOO_LARGE) keys = await reader.firstKeys(part, rules.KEYS_SHOWN);
  const names = part.kind === 'map' ? keys.map(String) : inPropertyOrder(keys as string[]);
  return rules.noSuchKey(step, 'key', key, names, await part.length!());
}

async function inPart(reader: PartReader, part: Part, step: Step): Promise<unknown> {
  const { selector } = step;
  if (part.at === undefined || part.isCopy) return rules.takeStep(await part.value(), step);
  if (part.slice !== undefined) return inList(reader, part, step);
  if (part.kind === 'set' || (part.kind === 'map' && typeof selector === 'object'))
    return rules.takeStep(await reader.inSlices(part), step);
  if (typeof selector === 'object') return rules.takeStep({}, step);
  for (const key of part.kind === 'map' ? rules.spellingsOf(selector) : [String(selector)]) {
    const found = await part.at(key);
    if (found === undefined) continue;
    // An optional field that is absent is no key.
    const isAbsent =
      part.kind === undefined && found.at === undefined && found.value() === undefined;
    if (!isAbsent || (await part.keys!()).includes(key)) return new Reached(found);
  }
  return withoutKey(reader, part, String(selector), step);
}

export interface SelectOptions {
  readonly choice: TypeFinder;
  readonly path: readonly Step[];
  /** The caller needs a mapped value, so the file is downloaded once the path is known to be valid. */
  readonly needsDownload: boolean;
}

/** Gives `use` the value at a path, whose lists may go on fetching until it ends. */
export function withValueAt(
  url: string,
  { choice, path, needsDownload }: SelectOptions,
  host: Host,
  use: (value: unknown) => Promise<void>,
): Promise<void> {
  return UrlFile.use(url, async (file) => {
    const blocks = await file.blocks();
    if (blocks !== undefined && path.length > 0) {
      const reader = new PartReader(blocks);
      let value: unknown = await reached((await OpenFile.over(blocks, choice)).root(reader));
      for (const step of path) {
        const part = value instanceof Reached ? value.part : reader.parts.get(value as object);
        value = await (part ? inPart(reader, part, step) : rules.takeStep(value, step));
      }
      if (!needsDownload)
        return use(value instanceof Reached ? await reader.printed(value.part) : value);
    }
    const source = await file.download(host);
    const binding = bind(new OpenSource(source), choice);
    return use(rules.select(decodeEps(source, binding, file.name, true), path));
  });
}
