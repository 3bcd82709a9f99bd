export const DIMENSIONS = 100;

const [QUERY_ROW, WINNERS] = [1000, 10];

/** Offsets within this many rows stay small integers, which V8 needs for a fast loop. */
export const PIECE_ROWS = 1000;

function dotProduct(query, piece, start) {
  let a = 0,
    b = 0,
    c = 0,
    d = 0;
  for (let i = 0; i < DIMENSIONS; i += 4) {
    a += query[i] * piece[start + i];
    b += query[i + 1] * piece[start + i + 1];
    c += query[i + 2] * piece[start + i + 2];
    d += query[i + 3] * piece[start + i + 3];
  }
  return a + b + c + d;
}

/** Prints the rows that are nearest to one of them. `pieceAt(row)` gives `PIECE_ROWS` vectors from there. */
export function search(count, pieceAt) {
  const query = pieceAt(QUERY_ROW).slice(0, DIMENSIONS);
  const best = [];
  for (let first = 0; first < count; first += PIECE_ROWS) {
    const piece = pieceAt(first);
    for (let row = 0; row < PIECE_ROWS; row++) {
      const score = dotProduct(query, piece, row * DIMENSIONS);
      if (best.length === WINNERS && score <= best[WINNERS - 1].score) continue;
      best.splice(best.findLastIndex((other) => other.score >= score) + 1, 0, {
        row: first + row,
        score,
      });
      best.length = Math.min(best.length, WINNERS);
    }
  }
  console.log(best.map(({ row }) => row).join());
}

export const searchArray = (vectors) =>
  search(vectors.length / DIMENSIONS, (row) =>
    vectors.subarray(row * DIMENSIONS, (row + PIECE_ROWS) * DIMENSIONS),
  );
