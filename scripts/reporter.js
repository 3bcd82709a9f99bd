// A mocha reporter: one line for each top-level suite, then the failures in full.
// It leaves the totals to test.js, which adds up those of all files.
import fs from 'node:fs';
import { inspect } from 'node:util';

function describeFailure({ test, error }, index) {
  const lines = inspect(error, { depth: 4 }).split('\n');
  const ownLines = lines.filter(
    (line) => !/^\s+at .*(node:internal|node_modules.mocha).*[^{]$/.test(line),
  );
  return `\n${index + 1}) ${test.titlePath().join(' > ')}\n   ${ownLines.join('\n   ')}`;
}

export default class CompactReporter {
  #passed = 0;
  #skipped = 0;
  #failures = [];
  #suite = { passed: 0, notes: [], failed: false };

  constructor(runner) {
    runner.on('pass', () => {
      this.#passed++;
      this.#suite.passed++;
    });
    runner.on('pending', (test) => {
      this.#skipped++;
      this.#note('skipped', test);
    });
    runner.on('fail', (test, error) => {
      this.#failures.push({ test, error });
      this.#suite.failed = true;
      this.#note('FAILED', test);
    });
    runner.on('suite end', (suite) => {
      if (suite.root || suite.parent.root) this.#endSuite(suite.title || 'outside any suite');
    });
    runner.once('end', () => this.#end());
  }

  #note(outcome, test) {
    this.#suite.notes.push(`         ${outcome}: ${test.fullTitle()}`);
  }

  #endSuite(title) {
    const { passed, notes, failed } = this.#suite;
    this.#suite = { passed: 0, notes: [], failed: false };
    if (passed === 0 && notes.length === 0) return;
    console.log([`  ${failed ? 'FAIL' : 'ok  '} ${title} (${passed})`, ...notes].join('\n'));
  }

  #end() {
    this.#failures.forEach((failure, index) => console.log(describeFailure(failure, index)));
    const totals = { passed: this.#passed, failed: this.#failures.length, skipped: this.#skipped };
    const file = process.env.EPSERDE_TEST_TOTALS;
    if (file) fs.writeFileSync(file, JSON.stringify(totals));
  }
}
