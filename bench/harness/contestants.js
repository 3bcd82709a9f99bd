/** Turns each entry of a table into a contestant. */
export const contestantsOf = (table, toContestant) =>
  Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, toContestant(entry)]));
