const MAX_WORD_LENGTH = 64;

/** The fewest insertions, deletions, changes and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]];
    for (let j = 1; j <= b.length; j++) {
      const changed = above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swapped = isSwap ? rows[i - 2]![j - 2]! + 1 : Infinity;
      row.push(Math.min(changed, swapped, above[j]! + 1, row[j - 1]! + 1));
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

/** The candidate that a mistyped or shortened word most likely stands for. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  const given = word.toLowerCase();
  let best: string | undefined;
  let least = given.length > 4 ? 3 : 2;
  for (const candidate of candidates) {
    if (Math.max(given.length, candidate.length) > MAX_WORD_LENGTH) continue;
    const name = candidate.toLowerCase();
    const distance = editDistance(given, name);
    const score = given.length > 2 && name.startsWith(given) ? Math.min(distance, 1) : distance;
    if (score < least) [best, least] = [candidate, score];
  }
  return best;
}
