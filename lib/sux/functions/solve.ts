// Gives the vertices of one shard their values. Each key is an equation: the values of its edge's three
// vertices XOR to the key's own. A value is a pair of words.

import { trailingZeros } from '../common/words.js';

/** Up to this many equations, those that cannot be peeled are solved by elimination. */
export const MAX_ELIMINATED = 5000;

export interface Equations {
  readonly count: number;
  /** Three vertices for each equation. */
  readonly edges: Int32Array;
  /** A value for each equation. */
  readonly values: Int32Array;
}

/** Sets `solution`, which has a value for each vertex. False if it finds none. */
export function solve(equations: Equations, solution: Int32Array): boolean {
  return (
    peel(equations, solution) ||
    (equations.count <= MAX_ELIMINATED && eliminate(equations, solution))
  );
}

/**
 * A vertex in only one edge can satisfy that edge whatever the others hold. So such edges are removed
 * one by one, which frees further vertices, and are then satisfied in the opposite order.
 */
function peel({ count, edges, values }: Equations, solution: Int32Array): boolean {
  // At first this holds, for each vertex, the number of its edges and the XOR of their indices.
  const tally = solution.fill(0);
  for (let index = 0; index < count; index++) {
    for (let at = 3 * index; at < 3 * index + 3; at++) {
      tally[2 * edges[at]!]!++;
      tally[2 * edges[at]! + 1]! ^= index;
    }
  }
  const vertices = solution.length / 2;
  const waiting = new Int32Array(vertices);
  /** Pairs of an edge and its free vertex. */
  const removed = new Int32Array(2 * count);
  let end = 0;
  for (let start = 0; start < vertices; start++) {
    if (tally[2 * start] !== 1) continue;
    waiting[0] = start;
    for (let depth = 1; depth > 0;) {
      const free = waiting[--depth]!;
      if (tally[2 * free] !== 1) continue;
      const index = tally[2 * free + 1]!;
      removed[end++] = index;
      removed[end++] = free;
      for (let at = 3 * index; at < 3 * index + 3; at++) {
        const vertex = edges[at]!;
        tally[2 * vertex + 1]! ^= index;
        // A later vertex is left to the scan, which keeps the work in one region of memory.
        if (--tally[2 * vertex]! === 1 && vertex < start) waiting[depth++] = vertex;
      }
    }
  }
  if (end < removed.length) return false;
  // With every edge removed, the tally is all zeros again.
  while (end > 0) {
    const free = 2 * removed[--end]!;
    const index = removed[--end]!;
    const [a, b, c] = [2 * edges[3 * index]!, 2 * edges[3 * index + 1]!, 2 * edges[3 * index + 2]!];
    solution[free] = values[2 * index]! ^ solution[a]! ^ solution[b]! ^ solution[c]!;
    solution[free + 1] =
      values[2 * index + 1]! ^ solution[a + 1]! ^ solution[b + 1]! ^ solution[c + 1]!;
  }
  return true;
}

/**
 * Gaussian elimination, since a small graph can be peeled only if it has many vertices to spare. It
 * refuses an equation that follows from the others, so a repeated key never passes.
 */
function eliminate({ count, edges, values }: Equations, solution: Int32Array): boolean {
  const vertices = solution.length / 2;
  const width = Math.ceil(vertices / 32);
  /** By its lowest vertex, each equation as a bit for each vertex and then its value. */
  const rows = new Map<number, Int32Array>();
  const all = new Int32Array(count * (width + 2));
  for (let index = 0; index < count; index++) {
    const row = all.subarray(index * (width + 2), (index + 1) * (width + 2));
    for (let at = 3 * index; at < 3 * index + 3; at++) row[edges[at]! >> 5]! |= 1 << edges[at]!;
    row.set(values.subarray(2 * index, 2 * index + 2), width);
    for (let word = 0; ;) {
      while (word < width && row[word] === 0) word++;
      if (word === width) return false;
      const lowest = 32 * word + trailingZeros(row[word]!);
      const other = rows.get(lowest);
      if (other === undefined) {
        rows.set(lowest, row);
        break;
      }
      for (let at = word; at < row.length; at++) row[at]! ^= other[at]!;
    }
  }
  solution.fill(0);
  for (let vertex = vertices - 1; vertex >= 0; vertex--) {
    const row = rows.get(vertex);
    if (row === undefined) continue;
    let [low, high] = [row[width]!, row[width + 1]!];
    for (let word = vertex >> 5; word < width; word++) {
      for (let bits = row[word]!; bits !== 0; bits &= bits - 1) {
        const other = 2 * (32 * word + trailingZeros(bits));
        low ^= solution[other]!;
        high ^= solution[other + 1]!;
      }
    }
    solution[2 * vertex] = low;
    solution[2 * vertex + 1] = high;
  }
  return true;
}
