// Loaded into mocha by test.js, to keep only the tests that a pass asks for by their tags.
// Mocha's own --grep is left free for the command line.
const { only = '', except } = JSON.parse(process.env.EPSERDE_TEST_TAGS);

function isChosen(test) {
  // The full title has those of the suites around the test, so a suite's tag holds for all of it.
  const title = test.fullTitle();
  return title.includes(only) && (except === undefined || !title.includes(except));
}

function prune(suite) {
  suite.tests = suite.tests.filter(isChosen);
  suite.suites.forEach(prune);
}

export const mochaHooks = {
  beforeAll() {
    prune(this.runnable().parent);
  },
};
