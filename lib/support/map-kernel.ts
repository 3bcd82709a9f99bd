/** A stored map as the addon takes it. native/map_entries.cc explains the members. */
export type KernelMap = [
  seed: number,
  slots: Uint32Array,
  count: number,
  entries: Uint8Array,
  samples: Uint8Array,
  strideLog2: number,
  gaps: Uint32Array,
];

/**
 * For each of some keys, which lie one after another, writes the position of the first entry that may
 * be its own, or -1; and that entry's offset among the entries, or 0 if JavaScript must find it.
 */
export type LocateEntries = (
  keys: Uint8Array,
  ends: Uint32Array,
  count: number,
  positions: Int32Array,
  offsets: Uint32Array,
  ...map: KernelMap
) => void;
