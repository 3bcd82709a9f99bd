/**
 * Runs the parts that the command line names, or else all of them. A part has a check under each of
 * its titles, and a check may return a note to print.
 */
export async function runParts(parts) {
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
  const unknown = names.find((name) => !Object.hasOwn(parts, name));
  if (unknown !== undefined) {
    console.error(`There is no part ${unknown}. The parts are ${Object.keys(parts).join(', ')}.`);
    process.exit(2);
  }

  const totals = { passed: 0, failed: 0 };
  for (const name of names) {
    console.log(name);
    for (const [title, check] of Object.entries(parts[name])) {
      try {
        const note = await check();
        totals.passed++;
        console.log(`  ok   ${title}${typeof note === 'string' ? ` (${note})` : ''}`);
      } catch (error) {
        totals.failed++;
        console.log(`  FAIL ${title}\n${error.stack.replaceAll(/^/gm, '       ')}`);
      }
    }
  }
  console.log(`\n${totals.passed} passed, ${totals.failed} failed`);
  process.exitCode = totals.failed > 0 ? 1 : 0;
}
