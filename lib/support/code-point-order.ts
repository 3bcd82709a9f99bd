// V8 has many kinds of string, and a call site that has seen five would look this up at each call.
const { charCodeAt } = String.prototype;

/** Moves the surrogates above the other units, where their code points are. */
function inCodePointOrder(unit: number): number {
  return unit >= 0xd800 && unit < 0xe000 ? unit + 0x2800 : unit;
}

/** Orders strings as Rust does, by their UTF-8. JavaScript's `<` orders them by their UTF-16. */
export function compareByCodePoint(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    const first = charCodeAt.call(a, i);
    const second = charCodeAt.call(b, i);
    if (first !== second) return inCodePointOrder(first) - inCodePointOrder(second);
  }
  return a.length - b.length;
}
