// The one comparison of two types. It lists their differences, and makes the shape that has the bytes
// of the stored type and the values of the expected one. The usual readers then read that shape.

import type { Seq } from '../../codec/seq/seq.js';
import { shapeOf, transformed } from '../../codec/shape/lower.js';
import type {
  ChoiceShape,
  ListShape,
  RecordShape,
  ScalarShape,
  Shape,
  TransformShape,
} from '../../codec/shape/shape.js';
import { failure } from '../../support/errors.js';
import type { Description, Transform } from '../../types/description.js';
import { OWN_CRATE } from '../../types/identifier.js';
import { isDerived, isOption, scalarLabel, withoutTransforms } from '../../types/properties.js';
import { valueTypeName } from '../../types/type-name.js';
import { converted, convertedList } from './converted.js';
import { type Difference, Differences, type Sides, code, spell } from './differences.js';
import { evolveEnum } from './enums.js';
import { EvolvedSeq } from './evolved-seq.js';
import { asTypedArray, fitsWithin, widenedScalar } from './numbers.js';
import { type Compare, type Declared, areAlike, evolveRecord } from './records.js';

export interface Evolution {
  readonly differences: readonly Difference[];
  /** `undefined` if any difference is refused. */
  readonly shape: Shape | undefined;
}

function optionDepth(given: Description): number {
  const type = withoutTransforms(given);
  return type.kind === 'standardEnum' && type.name === 'Option'
    ? 1 + optionDepth(type.args[0]!)
    : 0;
}

function isMissingOrNull(shape: Shape): boolean {
  return shape.kind === 'choice' && shape.form === 'optional' && optionDepth(shape.type) > 1;
}

function declared(shape: RecordShape): Declared {
  return { shape, fields: shape.type.kind === 'struct' ? shape.type.fields : undefined };
}

function hasRole(shape: Shape): shape is TransformShape & { type: { role: string } } {
  return shape.kind === 'transform' && shape.type.role !== undefined;
}

function withoutRole(shape: Shape): Shape {
  return hasRole(shape) ? shape.inner : shape;
}

function noValue(): never {
  throw failure(
    'TYPE_HASH',
    'the file has () here, where a value was expected; load it with the type that stored it',
  );
}

class Comparison {
  readonly differences: Differences;
  /** A vector of plain numbers may now be a typed array, which needs more than the stored type did. */
  viewAlignment = 1;
  /** Inference gives the type `()` to a place where it saw no value, as in a list that is always empty. */
  #mayBeInferred: boolean;

  constructor(root: Shape, sides: Sides | undefined) {
    this.differences = new Differences(sides);
    this.#mayBeInferred = root.kind !== 'empty';
  }

  /** What it gives for a difference that it refuses is never read. */
  readonly shapes: Compare = (path, stored, expected) => {
    if (
      stored.type.kind === 'unit' &&
      this.#mayBeInferred &&
      withoutTransforms(expected.type).kind !== 'unit'
    ) {
      this.differences.types('converted', path, stored.type, expected.type);
      return converted(stored, noValue);
    }
    if (expected.kind === 'padded') return this.shapes(path, stored, expected.inner);
    if (expected.kind === 'transform') return this.#transform(path, stored, expected);
    if (expected.kind === 'choice' && isOption(expected.type))
      return this.#option(path, stored, expected);
    if (hasRole(stored)) return this.#withoutRole(path, stored, expected);
    // The only other transform in a stored shape checks the flag of a range in format 1.
    if (stored.kind === 'padded' || stored.kind === 'transform')
      return { ...stored, inner: this.shapes(path, stored.inner, expected) };
    const outer = this.#mayBeInferred;
    if (isDerived(stored.type))
      this.#mayBeInferred &&= stored.type.module.split('::')[0] === OWN_CRATE;
    const shape =
      stored.kind === expected.kind ? this.#ofOneKind(path, stored, expected) : undefined;
    this.#mayBeInferred = outer;
    return shape ?? this.#refuse(path, stored, expected);
  };

  #refuse(path: string, stored: Shape, expected: Shape): Shape {
    const { differences } = this;
    if (isMissingOrNull(stored)) {
      const text = `${code(path)} is sometimes missing and sometimes null in ${differences.sides.stored}`;
      differences.add('refused', path, text, 'declare it as eps.optional(eps.option(…))');
    } else {
      differences.types('refused', path, stored.type, expected.type);
    }
    return stored;
  }

  #ofOneKind(path: string, stored: Shape, expected: Shape): Shape | undefined {
    switch (stored.kind) {
      case 'scalar':
        return this.#scalar(path, stored, expected as ScalarShape);
      case 'list':
        return this.#list(path, stored, expected as ListShape);
      case 'record':
        return this.#record(path, stored, expected as RecordShape);
      case 'choice':
        if (isOption(stored.type)) return undefined;
        this.differences.declarations(path, stored.type, expected.type);
        return evolveEnum(this.differences, this.shapes, path, stored, expected as ChoiceShape);
      default:
        if (stored.kind === 'empty' && valueTypeName(stored.type) !== valueTypeName(expected.type))
          this.differences.types('renamed', path, stored.type, expected.type);
        return stored;
    }
  }

  /** For a value whose parts depend on each other in ways that only an extension knows. */
  #ifUnchanged(path: string, stored: Shape, expected: Shape, read: () => Shape): Shape {
    const { found } = this.differences;
    const before = found.length;
    const shape = read();
    const inside = found.splice(before);
    if (inside.length > 0 && spell(stored.type) !== spell(expected.type))
      return this.#refuse(path, stored, expected);
    for (const { path: place, text } of inside) this.differences.add('refused', place, text);
    return shape;
  }

  /** Reads an extension's value as the Rust type under it. */
  #withoutRole(path: string, stored: TransformShape, expected: Shape): Shape {
    const read = (): Shape => this.shapes(path, stored.inner, expected);
    const { item, role } = stored.type;
    if (!isDerived(item) && role !== 'date') return read();
    // The fields of an extension's struct are its encoding, and no other struct's.
    const shape = this.#ifUnchanged(path, stored, expected, read);
    if (role === 'date' && shape !== stored)
      this.differences.types('converted', path, stored.type, expected.type);
    return shape;
  }

  #transform(path: string, stored: Shape, expected: TransformShape): Shape {
    const { type, inner } = expected;
    if (type.evolve !== undefined) {
      const adapter = type.evolve(stored.type, {
        items: (old, item) => this.shapes(`${path}[]`, shapeOf(old), shapeOf(item)),
        note: (old, own) => this.differences.unlessEqual('ignored', path, 'has', old, own),
      }) as Transform | undefined;
      if (adapter === undefined) return this.#refuse(path, stored, expected);
      const isAnother = hasRole(stored)
        ? stored.type.role !== type.role
        : spell(adapter.item) !== spell(type.item);
      if (isAnother) this.differences.types('converted', path, stored.type, type);
      return transformed(adapter, this.shapes(path, withoutRole(stored), shapeOf(adapter.item)));
    }
    if (type.role === undefined && type.view === undefined)
      return transformed(type, this.shapes(path, stored, inner));
    const read = (): Shape => transformed(type, this.shapes(path, withoutRole(stored), inner));
    return this.#ifUnchanged(path, stored, expected, read);
  }

  #option(path: string, stored: Shape, expected: ChoiceShape): Shape {
    const { form, alternatives } = expected;
    const some = alternatives[1]!.payload!;
    const { found } = this.differences;
    const before = found.length;
    const isRefused = (): boolean =>
      found[before]?.outcome === 'refused' && found[before].path === path;
    // Where the type has more options than the file, the new ones are the outer ones.
    const isKept =
      stored.kind === 'choice' &&
      (stored.form === 'optional' || optionDepth(stored.type) >= optionDepth(expected.type));
    if (isKept) {
      const [none, old] = stored.alternatives;
      const payload = this.shapes(path, old!.payload!, some);
      if (isMissingOrNull(stored) && optionDepth(expected.type) === 1 && isRefused()) {
        found.length = before;
        return this.#refuse(path, stored, expected);
      }
      return { ...stored, form, alternatives: [none!, { ...old!, payload }] };
    }
    const shape = this.shapes(path, stored, some);
    if (!isRefused()) {
      // One difference tells of both the new option and a conversion of its value.
      const inside = found.splice(before);
      this.differences.types('converted', path, stored.type, expected.type);
      for (const each of inside)
        if (each.path !== path || each.outcome !== 'converted') found.push(each);
    }
    return form === 'some' ? converted(shape, (value: unknown) => ({ some: value })) : shape;
  }

  #scalar(path: string, stored: ScalarShape, { type }: ScalarShape): Shape | undefined {
    if (!fitsWithin(stored.type, type)) return undefined;
    if (scalarLabel(stored.type) !== scalarLabel(type))
      this.differences.types('converted', path, stored.type, type);
    return widenedScalar(stored, type);
  }

  #list(path: string, stored: ListShape, expected: ListShape): Shape | undefined {
    const { found } = this.differences;
    if (stored.length !== expected.length) {
      if (expected.length !== null) return undefined;
      this.differences.types('converted', path, stored.type, expected.type);
    }
    const before = found.length;
    const item = this.shapes(`${path}[]`, stored.item, expected.item);
    const list = { ...stored, item, arrayClass: null };
    if (expected.arrayClass !== null) {
      this.viewAlignment = Math.max(this.viewAlignment, Math.min(item.minSize, 8));
      return asTypedArray(list, expected.arrayClass);
    }
    if (!expected.ofImages || found.slice(before).every(({ outcome }) => outcome === 'renamed'))
      return list;
    return convertedList(
      list,
      (items: unknown) => items,
      (items: Seq<unknown>) => new EvolvedSeq(items, item, expected.item),
    );
  }

  #record(path: string, stored: RecordShape, expected: RecordShape): Shape | undefined {
    const [old, type] = [stored.type, expected.type];
    if (old.kind === 'range' || type.kind === 'range') {
      if (old.kind !== 'range' || type.kind !== 'range' || old.name !== type.name) return undefined;
      const shape = this.shapes(path, stored.members[0]!.shape, expected.members[0]!.shape);
      return {
        ...stored,
        members: stored.members.map((member, i) =>
          i < expected.members.length ? { ...member, shape } : member,
        ),
      };
    }
    const isTuple = old.kind === 'tuple' || type.kind === 'tuple';
    if (
      !areAlike(stored, expected) ||
      (isTuple && stored.members.length !== expected.members.length)
    )
      return undefined;
    this.differences.declarations(path, old, type);
    // A field has a value wherever its struct has one. Only the entry of an empty map was never seen.
    const isEntry = old.kind === 'struct' && old.name === 'Entry';
    const compare: Compare = (place, field, wanted) => {
      const outer = this.#mayBeInferred;
      this.#mayBeInferred &&= isEntry || field.type.kind !== 'unit';
      const shape = this.shapes(place, field, wanted);
      this.#mayBeInferred = outer;
      return shape;
    };
    return evolveRecord(this.differences, compare, path, declared(stored), declared(expected));
  }
}

/** `stored` is the shape of a type as a trailer has it, whose only conversions are the names of roles. */
export function compareTypes(stored: Shape, expected: Description, sides?: Sides): Evolution {
  const comparison = new Comparison(stored, sides);
  const shape = comparison.shapes('', stored, shapeOf(expected));
  const differences = comparison.differences.found;
  if (differences.some(({ outcome }) => outcome === 'refused'))
    return { differences, shape: undefined };
  const viewAlignment = Math.max(stored.viewAlignment, comparison.viewAlignment);
  return { differences, shape: { ...shape, viewAlignment } };
}
