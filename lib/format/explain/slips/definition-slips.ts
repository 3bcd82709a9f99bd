// The slips in the definition of one struct or enum.

import { defineScalar } from '../../../types/define.js';
import type { Constant, Derived, Field, Scalar, Variant } from '../../../types/description.js';
import { isIntegerName } from '../../../types/properties.js';
import { type Clues, modulesFor } from './clues.js';
import type { Edit, Member } from './rewrite.js';
import { respellings } from './spellings.js';
import { SCALARS, typeSlips } from './type-slips.js';

/** How far a member is moved, other than to an end or from one. */
const MAX_MOVE = 8;

const CONST_NAMES = ['N', 'M', 'K', 'D', 'B', 'L', 'SIZE', 'LEN', 'DIM'];
const MARKER_NAMES = ['_marker', '_phantom', '_phantom_data', 'marker', 'phantom'];

const INTEGERS = (SCALARS as Scalar[]).filter(({ name }) => isIntegerName(name));

type ListEdit = <Item extends Member>(members: readonly Item[]) => readonly Item[];

export function renamed<Item extends Member>(member: Item, name: string): Item {
  return member.name === name ? member : { ...member, name, key: name.replace(/^r#/, '') };
}

/** The fields of a tuple struct are named by their places. */
function numbered(fields: readonly Field[], positional: boolean): readonly Field[] {
  return positional ? fields.map((field, i) => renamed(field, `${i}`)) : fields;
}

function counted(variants: readonly Variant[], first: number): Variant[] {
  return variants.map((variant, i) =>
    Number(variant.discriminant) === first + i
      ? variant
      : { ...variant, discriminant: BigInt(first + i), explicit: first !== 0 },
  );
}

interface List {
  readonly members: readonly Member[];
  /** Makes an edit of the list into one of its owner. */
  readonly lift: (edit: ListEdit) => Edit<Derived>;
}

/** A struct's fields; or an enum's variants, and the fields of each. */
function listsOf(owner: Derived): List[] {
  if (owner.kind === 'struct') {
    const lift: List['lift'] = (edit) => (type) =>
      'fields' in type ? { ...type, fields: numbered(edit(type.fields), type.positional) } : type;
    return [{ members: owner.fields, lift }];
  }
  const inVariants =
    (edit: Edit<readonly Variant[]>): Edit<Derived> =>
    (type) =>
      'variants' in type ? { ...type, variants: edit(type.variants) } : type;
  // Only a zero-copy enum hashes its discriminants.
  const isCounted = owner.zeroCopy && !owner.variants.some(({ explicit }) => explicit);
  return [
    {
      members: owner.variants,
      lift: (edit) => inVariants((all) => (isCounted ? counted(edit(all), 0) : edit(all))),
    },
    ...owner.variants.map(({ fields, positional }, i): List => ({
      members: fields,
      lift: (edit) =>
        inVariants((all) =>
          all.with(i, { ...all[i]!, fields: numbered(edit(all[i]!.fields), positional) }),
        ),
    })),
  ];
}

function swap(i: number, j: number): ListEdit {
  return (all) => all.with(i, all[j]!).with(j, all[i]!);
}

/** One member has the wrong type or name, is one too many, or has changed places with the next. */
export function* memberSlips(owner: Derived, clues: Clues): Generator<Edit<Derived>> {
  for (const { members, lift } of listsOf(owner)) {
    for (const [i, member] of members.entries()) {
      for (const edit of 'type' in member ? typeSlips(member.type, clues) : [])
        yield lift((all) => all.with(i, { ...all[i]!, type: edit((all[i] as Field).type) }));
      for (const name of respellings(member.name))
        yield lift((all) => all.with(i, renamed(all[i]!, name)));
      yield lift((all) => all.toSpliced(i, 1));
      if (i > 0) yield lift(swap(i - 1, i));
    }
  }
}

/** Members are out of order in the other ways, which are many. */
export function* orderSlips(owner: Derived): Generator<Edit<Derived>> {
  for (const { members, lift } of listsOf(owner)) {
    const last = members.length - 1;
    for (let distance = 2; distance <= last; distance++) {
      for (let i = 0, j = distance; j <= last; i++, j++) {
        yield lift(swap(i, j));
        if (distance > MAX_MOVE && i > 0 && j < last) continue;
        yield lift((all) => all.toSpliced(i, 1).toSpliced(j, 0, all[i]!));
        yield lift((all) => all.toSpliced(j, 1).toSpliced(i, 0, all[j]!));
      }
    }
  }
}

/** A const parameter is missing or extra, or has another name or type. Its value is part of a use. */
function* constantSlips({ generics }: Derived, clues: Clues): Generator<Edit<Derived>> {
  for (const [i, constant] of generics.entries()) {
    if (constant.kind !== 'constant') continue;
    const changed =
      (change: Partial<Constant>): Edit<Derived> =>
      (type) => ({
        ...type,
        generics: type.generics.map((each, at) =>
          at === i && each.kind === 'constant' ? { ...each, ...change } : each,
        ),
      });
    yield (type): Derived => ({ ...type, generics: type.generics.toSpliced(i, 1) });
    for (const name of [...respellings(constant.name), ...CONST_NAMES]) yield changed({ name });
    for (const type of INTEGERS) yield changed({ type });
  }
  const usize = defineScalar('usize');
  for (const value of clues.numbers) {
    for (const name of CONST_NAMES) {
      const constant: Constant = { kind: 'constant', name, type: usize, value, isDefault: false };
      yield (type): Derived => ({ ...type, generics: [...type.generics, constant] });
    }
  }
}

/** What stands around the members is wrong: the path, `zeroCopy`, the const parameters. */
export function* declarationSlips(owner: Derived, clues: Clues): Generator<Edit<Derived>> {
  yield (type): Derived => ({ ...type, zeroCopy: !type.zeroCopy });
  for (const path of clues.paths) yield (type): Derived => ({ ...type, ...path });
  for (const module of modulesFor(owner, clues)) yield (type): Derived => ({ ...type, module });
  for (const name of respellings(owner.name)) yield (type): Derived => ({ ...type, name });
  yield* constantSlips(owner, clues);
  for (const first of owner.kind === 'enum' ? [0, 1] : [])
    yield (type): Derived =>
      'variants' in type ? { ...type, variants: counted(type.variants, first) } : type;
  if (owner.kind === 'enum') return;
  yield (type): Derived =>
    'fields' in type ? { ...type, positional: true, fields: numbered(type.fields, true) } : type;
  // A phantom holds no data, so it is easily left out.
  const marked = [...owner.generics.filter((each) => each.kind !== 'constant'), ...clues.types];
  for (const name of owner.positional ? [`${owner.fields.length}`] : MARKER_NAMES) {
    for (const item of marked) {
      const field: Field = { name, key: name, type: { kind: 'phantom', item }, optional: false };
      yield (type): Derived =>
        'fields' in type ? { ...type, fields: [...type.fields, field] } : type;
    }
  }
}

/** The slips that change only the alignment hash. */
export function* layoutSlips(owner: Derived): Generator<Edit<Derived>> {
  if (!owner.zeroCopy) return;
  for (const align of [null, 1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 4096])
    yield (type): Derived => ({ ...type, align });
  if (owner.kind === 'struct') {
    for (const packed of [false, true, 1, 2, 4, 8])
      yield (type): Derived => ({ ...type, packed }) as Derived;
  } else {
    for (const repr of [null, ...INTEGERS.map(({ name }) => name)])
      yield (type): Derived => ({ ...type, repr }) as Derived;
  }
}
