// Generates the code that makes an ASCII string of one length. One call with an argument for each byte
// gives the string in one piece, so the garbage collector has nothing else to move or to keep alive.

import { Program } from '../shape/program.js';

/** Gives `undefined` if a byte is not ASCII. */
export type AsciiReader = (view: DataView, at: number) => string | undefined;

/** Strings this short are often codes or tags that repeat, so a recent one is given out again. */
const MAX_SHARED_LENGTH = 8;
const SLOT_BITS = 8;

export function generateAsciiReader(length: number): AsciiReader | undefined {
  const program = new Program();
  const parts: string[] = [];
  const codes: string[] = [];
  while (codes.length < length) {
    const at = codes.length;
    const isWord = at + 4 <= length;
    program.add(`const p${at} = view.get${isWord ? 'Int32' : 'Uint8'}(at + ${at}, true);`);
    parts.push(`p${at}`);
    for (const shift of isWord ? [0, 8, 16, 24] : [0]) codes.push(`(p${at} >> ${shift} & 127)`);
  }
  program.add(`if ((${parts.join(' | ')}) & 0x80808080) return;`);
  const made = `${program.constant(String.fromCharCode)}(${codes.join()})`;
  if (length > MAX_SHARED_LENGTH) {
    program.add(`return ${made};`);
  } else {
    const noAscii = '\xff'.repeat(length);
    const recent = program.constant(Array.from({ length: 2 ** SLOT_BITS }, () => noAscii));
    const hash = parts.reduce((sum, part) => `Math.imul(${sum} ^ ${part}, 0x9e3779b1)`, '0');
    const isSame = codes.map((code, i) => `known.charCodeAt(${i}) === ${code}`).join(' && ');
    program.add(
      `const slot = ${hash} >>> ${32 - SLOT_BITS}, known = ${recent}[slot];`,
      `return ${isSame} ? known : (${recent}[slot] = ${made});`,
    );
  }
  return program.compile('view, at');
}
