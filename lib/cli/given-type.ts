// The flag --type.

import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { TypeFinder } from '../format/bind.js';
import { printType } from '../format/trailer/print-type.js';
import { typeOfSource, typeOfText } from '../schemaless/type-of.js';
import { quoted } from '../support/text.js';
import type { Description } from '../types/description.js';
import type { Arguments } from './arguments.js';
import { UsageError } from './problems.js';

type Exports = Record<string, unknown>;

/** Not `instanceof`: the module may import another copy of this package than the command's. */
function isType(value: unknown): value is { description: Description } {
  return (
    typeof (value as { description?: Description } | undefined)?.description?.kind === 'string'
  );
}

async function importModule(path: string, place: string): Promise<Exports> {
  if (!fs.existsSync(path)) throw new UsageError(`${place}: there is no module ${path}`);
  try {
    const module = (await import(pathToFileURL(path).href)) as Exports;
    // Node cannot always tell the names that a CommonJS module exports.
    return isType(module['default']) ? module : { ...(module['default'] as Exports), ...module };
  } catch (error) {
    if (
      (error as NodeJS.ErrnoException | undefined)?.code === 'ERR_UNKNOWN_FILE_EXTENSION' &&
      /\.[cm]?ts$/.test(path)
    )
      throw new UsageError(
        `${place}: this Node cannot import TypeScript; compile ${path} and give the JavaScript file, or use Node 22.18 or later`,
      );
    const [reason] = String(error).split('\n');
    throw new UsageError(`${place}: ${path} failed to load: ${reason}`);
  }
}

/** The description of `MODULE#NAME`, which another copy of this package may have made. `place` begins each message. */
export async function exportedType(reference: string, place: string): Promise<Description> {
  const [, path = reference, name] = /^(.*)#([^#/\\]*)$/s.exec(reference) ?? [];
  const exported = await importModule(path, place);
  const names = Object.keys(exported).filter((key) => isType(exported[key]));
  const type = exported[name ?? (names.length === 1 ? names[0]! : 'default')];
  if (isType(type)) return type.description;
  if (names.length === 0) throw new UsageError(`${place}: ${path} exports no type`);
  const fault = name === undefined ? 'needs #NAME after it' : `exports no type ${quoted(name)}`;
  throw new UsageError(`${place}: ${path} ${fault}; its types are ${names.join(', ')}`);
}

/** The type as a trailer would hold it: the user's transforms, whose values could be anything, go. */
export async function givenType({ values }: Arguments): Promise<Description | undefined> {
  const reference = values.get('type');
  if (reference === undefined) return undefined;
  return typeOfText(printType(await exportedType(reference, '--type')));
}

/** The type of the flag, or else that of the file. */
export async function typeChoice(args: Arguments): Promise<TypeFinder> {
  return (await givenType(args)) ?? typeOfSource;
}
