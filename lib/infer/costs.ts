// Rough sizes in bytes, by which inference weighs an ordinary type against the dynamic encoding.
// They decide which type is inferred, so changing one changes the files that are stored.

/** The size of some values: in the chosen type, as JSON, and in the dynamic encoding. */
export interface Cost {
  readonly typed: number;
  readonly json: number;
  readonly dynamic: number;
}

/** The cost of one value of each kind. */
export const COST = {
  boolean: { typed: 1, json: 5, dynamic: 1 },
  bigint: { typed: 8, json: 8, dynamic: 16 },
  date: { typed: 8, json: 27, dynamic: 9 },
  string: { typed: 8, json: 3, dynamic: 1 },
  typedArray: { typed: 8, json: 8, dynamic: 8 },
  contentByte: { typed: 1, json: 1, dynamic: 1 },
  null: { json: 5, dynamic: 1 },
  optionTag: { typed: 1 },
  vector: { typed: 8, json: 2, dynamic: 6 },
  struct: { json: 2, dynamic: 6 },
  map: { typed: 22, json: 2, dynamic: 6 },
  mixedValue: { json: 3, dynamic: 3 },
  /** A container that is made dynamic without a look at its contents. */
  unknownValue: { json: 4, dynamic: 4 },
  /** The struct around a dynamic value. */
  wrapper: { typed: 8 },
  alignedWrapper: { typed: 12 },
  /** The trailer's description of a map's type. */
  mapType: { typed: 250 },
  /** JSON has none of these. The high figures keep them from being made dynamic to save space. */
  mapOrSetEntry: { json: 200 },
  suxStructure: { typed: 1, json: 1000, dynamic: 1000 },
} as const satisfies Record<string, Partial<Cost>>;

export function times(count: number, { typed = 0, json = 0, dynamic = 0 }: Partial<Cost>): Cost {
  return { typed: count * typed, json: count * json, dynamic: count * dynamic };
}
