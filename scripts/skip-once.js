// Loaded in the second pass, to drop the suites and tests that have @once in their title.
// Mocha's own --grep is left free for the command line.
function isRepeated({ title }) {
  return !title.includes('@once');
}

function prune(suite) {
  suite.tests = suite.tests.filter(isRepeated);
  suite.suites = suite.suites.filter(isRepeated);
  suite.suites.forEach(prune);
}

export const mochaHooks = {
  beforeAll() {
    prune(this.runnable().parent);
  },
};
