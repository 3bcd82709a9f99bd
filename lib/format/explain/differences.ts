// Says in words how the type in a file differs from the one that it was opened with.

import { printable } from '../../support/text.js';
import type {
  Derived,
  Description,
  Enum,
  Field,
  FieldList,
  Variant,
} from '../../types/description.js';
import { reprHints } from '../../types/c-layout.js';
import { constantsOf, partsOf, pathOf, withoutTransforms } from '../../types/properties.js';
import { shortTypeName, spellConstant, valueTypeName } from '../../types/type-name.js';
import { hashesOf } from '../../types/hash/hashes.js';

const MAX_DIFFERENCES = 8;

type Named = Field | Variant;

function code(path: string): string {
  return path === '' ? 'the value' : `\`${printable(path)}\``;
}

function join(path: string, name: string): string {
  const bare = name.replace(/^r#/, '');
  if (/^\d/.test(bare)) return `${path}[${bare}]`;
  return path === '' ? bare : `${path}.${bare}`;
}

function spellConstants(type: Derived): string {
  const constants = constantsOf(type).map(
    (constant) => `${constant.name}: ${constant.type.name} = ${spellConstant(constant)}`,
  );
  return constants.length > 0 ? `<${constants.join(', ')}>` : 'no const parameters';
}

function spellLayout(type: Derived): string {
  return type.zeroCopy ? `zero-copy, repr(${reprHints(type).join(', ')}),` : 'deep-copy';
}

/** Tells apart types that have the same short name. */
function spellFully(type: Description): string {
  if (type.kind === 'struct') return 'a struct';
  return type.kind === 'enum' ? 'an enum' : valueTypeName(type);
}

/** What must be equal before the parts of two built-in types are worth comparing. */
function outline(type: Description): string {
  if (type.kind === 'struct' || type.kind === 'enum') return type.kind;
  const name = 'name' in type ? type.name : '';
  return [
    type.kind,
    name,
    'length' in type && type.length,
    'nonZero' in type && type.nonZero,
  ].join();
}

function hasSameParts(stored: Named, expected: Named): boolean {
  const hashes = (part: Named): string =>
    ('fields' in part ? part.fields : [part]).map((field) => hashesOf(field.type).typeHash).join();
  return hashes(stored) === hashes(expected);
}

class Comparison {
  readonly found: string[] = [];

  types(path: string, storedType: Description, expectedType: Description): void {
    if (this.found.length > MAX_DIFFERENCES) return;
    const [stored, expected] = [withoutTransforms(storedType), withoutTransforms(expectedType)];
    if (outline(stored) !== outline(expected) || stored.kind === 'phantom') {
      const spell = shortTypeName(stored) === shortTypeName(expected) ? spellFully : shortTypeName;
      return this.#unlessEqual(path, 'is', spell(stored), spell(expected));
    }
    if (stored.kind === 'struct' || stored.kind === 'enum')
      return this.#derived(path, stored, expected as Derived);
    const isList = stored.kind === 'vec' || stored.kind === 'array' || stored.kind === 'tuple';
    const expectedParts = partsOf(expected);
    partsOf(stored).forEach((part, i) =>
      this.types(isList ? `${path}[]` : path, part, expectedParts[i]!),
    );
  }

  #unlessEqual(path: string, verb: string, stored: string, expected: string): void {
    if (stored === expected) return;
    this.found.push(
      `${code(path)} ${verb} ${printable(stored)} in the file and ${printable(expected)} here`,
    );
  }

  #derived(path: string, stored: Derived, expected: Derived): void {
    this.#unlessEqual(path, 'has the type', pathOf(stored), pathOf(expected));
    this.#unlessEqual(path, 'is', spellLayout(stored), spellLayout(expected));
    this.#unlessEqual(path, 'has', spellConstants(stored), spellConstants(expected));
    if (stored.kind === 'struct') return this.#fields(path, stored, expected as FieldList);
    this.#parts(
      path,
      'variant',
      stored.variants,
      (expected as Enum).variants,
      (variantPath, a, b) => {
        if (stored.zeroCopy && (a.explicit || b.explicit)) {
          this.#unlessEqual(
            variantPath,
            'has the discriminant',
            `${a.discriminant}`,
            `${b.discriminant}`,
          );
        }
        this.#fields(variantPath, a, b);
      },
    );
  }

  #fields(path: string, stored: FieldList, expected: FieldList): void {
    this.#parts(path, 'field', stored.fields, expected.fields, (fieldPath, a, b) =>
      this.types(fieldPath, a.type, b.type),
    );
  }

  #parts<Part extends Named>(
    path: string,
    noun: string,
    stored: readonly Part[],
    expected: readonly Part[],
    compare: (path: string, stored: Part, expected: Part) => void,
  ): void {
    const storedByName = new Map(stored.map((part) => [part.name, part]));
    const expectedByName = new Map(expected.map((part) => [part.name, part]));
    const label = (part: Part): string => `the ${noun} ${code(join(path, part.name))}`;
    const added = new Set(expected.filter((part) => !storedByName.has(part.name)));

    stored.forEach((part, position) => {
      const twin = expectedByName.get(part.name);
      const neighbour = expected[position];
      if (twin !== undefined) {
        compare(join(path, part.name), part, twin);
      } else if (neighbour !== undefined && added.has(neighbour) && hasSameParts(part, neighbour)) {
        added.delete(neighbour);
        this.found.push(
          `${label(part)} of the file is renamed to ${code(join('', neighbour.name))} here`,
        );
      } else {
        this.found.push(`${label(part)} is in the file but was removed here`);
      }
    });
    for (const part of added)
      this.found.push(`${label(part)} was added here and is not in the file`);

    const storedOrder = stored.filter((part) => expectedByName.has(part.name));
    const expectedOrder = expected.filter((part) => storedByName.has(part.name));
    const first = storedOrder.findIndex((part, i) => part.name !== expectedOrder[i]!.name);
    if (first < 0) return;
    // Of the two that disagree, the one that went further is the one that moved.
    const positions = [storedOrder[first]!, expectedOrder[first]!].map(({ name }) => ({
      part: storedByName.get(name)!,
      from: stored.findIndex((part) => part.name === name) + 1,
      to: expected.findIndex((part) => part.name === name) + 1,
    }));
    const { part, from, to } = positions.reduce((a, b) =>
      Math.abs(b.to - b.from) > Math.abs(a.to - a.from) ? b : a,
    );
    this.found.push(`${label(part)} moved: it is number ${from} in the file and number ${to} here`);
  }
}

export function describeDifferences(stored: Description, expected: Description): string[] {
  const comparison = new Comparison();
  comparison.types('', stored, expected);
  const { found } = comparison;
  return found.length > MAX_DIFFERENCES ? [...found.slice(0, MAX_DIFFERENCES), 'and more'] : found;
}
