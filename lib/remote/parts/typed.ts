// The part at a place, by its shape. An extension's value is entered through its role.

import type { ChoiceShape, RecordShape, TransformShape } from '../../codec/shape/shape.js';
import { choiceOf, orderOf } from '../../codec/shape/values.js';
import { inPropertyOrder } from '../../extensions/lazy-object.js';
import { anyPart } from './any.js';
import { dynamicPart } from './dynamic.js';
import { mapPart } from './map.js';
import { type Part, listOfSlices, listPart, objectPart, plainPart } from './part.js';
import type { Place } from './place.js';
import { tablePart } from './table.js';

type Entering = (place: Place, partAt: (place: Place) => Promise<Part>) => Promise<Part>;

const BY_ROLE: ReadonlyMap<string | undefined, Entering> = new Map([
  ['any', anyPart],
  ['dynamic', dynamicPart],
  ['table', tablePart],
  ['map', mapPart],
  ['set', mapPart],
  ['dictionary', mapPart],
]);

function copyOf(place: Place): Promise<unknown> {
  return place.body.reading.run(() => place.read());
}

async function itemsPart(place: Place): Promise<Part> {
  const { reading } = place.body;
  const list = await reading.run(() => place.list());
  return listPart({
    length: list.length,
    item: async (position) => partAt(await reading.run(() => list.item(position))),
    values: (from, to) => reading.run(() => list.read(from, to)),
  });
}

/** Whether an optional member is there. One that a file lacks takes no bytes, and may have a default. */
function isPresent(member: Place): boolean {
  const { body, shape, start } = member;
  if (shape.kind !== 'choice' || shape.form !== 'optional') return member.read() !== undefined;
  return choiceOf(shape).readTag(body.inputAt(start)) === 1;
}

function recordPart(place: Place, shape: RecordShape): Part {
  const { reading } = place.body;
  const members = Array.from(orderOf(shape), (position) => shape.members[position]!);
  const get = async (name: string): Promise<Part | undefined> => {
    const member = await reading.run(() => place.member(name));
    return member && partAt(member);
  };
  if (shape.positional) {
    const values = async (from: number, to: number): Promise<unknown> =>
      to - from === members.length
        ? copyOf(place)
        : reading.each(to - from, (i) => place.member(String(from + i))!.read());
    return listPart({ length: members.length, item: (position) => get(String(position)), values });
  }
  const keys = (): string[] =>
    inPropertyOrder(
      members
        .filter(({ key, optional }) => !optional || isPresent(place.member(String(key))!))
        .map(({ key }) => String(key)),
    );
  return objectPart(
    () => reading.run(keys),
    get,
    () => copyOf(place),
  );
}

async function choicePart(place: Place, shape: ChoiceShape): Promise<Part> {
  const choice = choiceOf(shape);
  const { body, start } = place;
  const alternative =
    shape.alternatives[await body.reading.run(() => choice.readTag(body.inputAt(start)))]!;
  const { key, payload, gap, tail } = alternative;
  if (payload === null || shape.form === 'name') return plainPart(choice.build(alternative, null));
  const inner = (): Promise<Part> => partAt(place.as(payload, start + shape.tagSize + gap, tail));
  const { payloadKey } = choice;
  if (payloadKey === undefined) {
    // `eps.any` may hold `undefined`, which an option gives as null.
    const part = await inner();
    return part.at ? part : plainPart(choice.build(alternative, part.value()));
  }
  const isTagged = shape.form === 'tagged';
  return objectPart(
    () => (isTagged ? ['tag', payloadKey] : [payloadKey]),
    (name) =>
      name === payloadKey ? inner() : isTagged && name === 'tag' ? plainPart(key) : undefined,
    () => copyOf(place),
  );
}

async function convertedPart(place: Place, { type, inner }: TransformShape): Promise<Part> {
  const stored = place.as(inner);
  // Under `evolve`, `eps.any` also stands for a value of another type, which stays as it is.
  if (type.role === 'any' && type.view === undefined) return partAt(stored);
  const enter = BY_ROLE.get(type.role);
  if (enter !== undefined) return enter(place, partAt);
  if (type.isItemwise !== true) return plainPart(await copyOf(place));
  const items = await partAt(stored);
  return listOfSlices(await items.length!(), async (from, to) =>
    type.decode((await (await items.slice!(from, to)).value()) as never),
  );
}

export async function partAt(place: Place): Promise<Part> {
  const { shape } = place;
  switch (shape.kind) {
    case 'list':
      return itemsPart(place);
    case 'record':
      return recordPart(place, shape);
    case 'choice':
      return choicePart(place, shape);
    case 'padded':
      return partAt(place.unpadded);
    case 'transform':
      return convertedPart(place, shape);
    default:
      return plainPart(await copyOf(place));
  }
}
