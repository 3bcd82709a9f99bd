/** What a reader must know to judge this trial's figures. */
export const notes = [];

export function noteUnless(condition, text) {
  if (!condition && !notes.includes(text)) notes.push(text);
}
