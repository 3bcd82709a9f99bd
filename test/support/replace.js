/** Returns `replace(object, name, wrap)`, whose changes last until the end of the current test. */
export function useReplacements() {
  const undo = [];
  afterEach(() =>
    undo
      .splice(0)
      .toReversed()
      .forEach((restore) => restore()),
  );
  return (object, name, wrap) => {
    const original = object[name];
    undo.push(() => (object[name] = original));
    object[name] = wrap(original);
  };
}

export function systemError(code) {
  return Object.assign(new Error(code), { code });
}
