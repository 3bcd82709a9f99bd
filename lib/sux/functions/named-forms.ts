// Finds the type of a static function from its Rust name, which is untrusted and only suggests
// candidates. The caller confirms one by its hashes.

import { ifPossible } from '../../support/errors.js';
import type { Description } from '../../types/description.js';
import { type TypeSyntax, parseSyntax } from '../../types/parse-syntax.js';
import { fieldsNamed } from '../named-types.js';
import type { Accepts } from '../on-request.js';
import { CURRENT, type Generation } from '../versions/generations.js';
import { type VersionedType, type Word, lacks } from '../versions/versioned-type.js';
import { keyForm } from './keys.js';
import {
  EDGES,
  EDGE_MODULE,
  type FunctionForm,
  type Storage,
  fieldStorage,
  functionForm,
  sliceStorage,
} from './structs.js';

/** One version for each way of spelling and laying out the types. */
const VERSIONS = ['0.15', '0.15.2', '0.12'];

/** `defaults` is the form that a version has when a name gives nothing. */
type TypeNamed = (type: TypeSyntax, defaults: FunctionForm) => VersionedType;

/** Tries a name in each of `VERSIONS`, since these types also differ within a generation. */
export function recognizeFunction(
  typeNamed: TypeNamed,
  typeName: string,
  accepts: Accepts,
): Description | undefined {
  for (const sux of VERSIONS) {
    const candidate = ifPossible(() => {
      const syntax = parseSyntax(typeName);
      return syntax && typeNamed(syntax, functionForm({ sux })).type.description;
    });
    if (candidate !== undefined && accepts(candidate)) return candidate;
  }
  return undefined;
}

/** The arguments of a type that must have this path. */
export function argumentsOf(
  type: TypeSyntax | undefined,
  path: string,
  { generation }: FunctionForm,
): readonly (TypeSyntax | undefined)[] {
  return type?.name === path ? type.args : lacks(generation, 'such structure');
}

export function storageNamed(type: TypeSyntax | undefined, generation: Generation): Storage {
  if (type === undefined) lacks(generation, 'such structure');
  if (type.name !== 'alloc::boxed::Box') return fieldStorage(fieldsNamed(type, generation));
  return sliceStorage(String(type.args[0]?.args[0]?.name) as Word);
}

function spelling({ kind, name, args }: TypeSyntax): string {
  const inner = args.map(spelling).join();
  return kind === 'slice' ? `[${inner}]` : name.replace('alloc::string::', '') + inner;
}

/** The form that the type arguments of `VFunc` give. */
export function formNamed(
  args: readonly (TypeSyntax | undefined)[],
  defaults: FunctionForm,
): FunctionForm {
  const { generation } = defaults;
  const [key, word] = args;
  const [data, , edgeType] = args.slice(generation === CURRENT ? 1 : 2);
  const edge = edgeType && EDGES.find((each) => edgeType.name === `${EDGE_MODULE}::${each}`);
  if (edgeType !== undefined && edge === undefined) lacks(generation, 'such edges');
  return {
    ...defaults,
    keys: keyForm(key && spelling(key)),
    data:
      data === undefined && generation !== CURRENT
        ? sliceStorage((word?.name ?? 'usize') as Word)
        : storageNamed(data, generation),
    edge: edge ?? defaults.edge,
  };
}
