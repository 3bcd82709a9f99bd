// A strict project that has installed the package, as an editor with TypeScript 5 sees it.
import { createRequire } from 'node:module';
import path from 'node:path';

export const ts = createRequire(new URL('typescript/', import.meta.url))('typescript');

// The file is never written. From here, `epserde` is the package's own name.
const FILE = path.join(import.meta.dirname, 'typed-in.ts').replaceAll(path.sep, '/');
const IMPORTS = `import * as eps from 'epserde';
  import * as sux from 'epserde/sux';
  import * as arrow from 'epserde/arrow';
  import * as remote from 'epserde/remote';
  import * as fingerprint from 'epserde/fingerprint';\n`;

let text = IMPORTS;

const service = ts.createLanguageService({
  ...ts.sys,
  useCaseSensitiveFileNames: () => true,
  getCompilationSettings: () => ({
    strict: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    types: [],
  }),
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  getScriptFileNames: () => [FILE],
  getScriptVersion: (name) => (name === FILE ? text : ''),
  getScriptSnapshot: (name) =>
    ts.ScriptSnapshot.fromString(name === FILE ? text : (ts.sys.readFile(name) ?? '')),
});

/** The hover of the last name in `code`, on one line. */
export function hoverOf(code) {
  text = IMPORTS + code;
  const { displayParts } = service.getQuickInfoAtPosition(FILE, text.length - 1);
  return ts.displayPartsToString(displayParts).replaceAll(/\s+/g, ' ');
}

/** The underlined text and the message of each error in `code`. */
export function errorsOf(code) {
  text = IMPORTS + code;
  return service.getSemanticDiagnostics(FILE).map(({ start, length, messageText }) => ({
    at: text.slice(start, start + length),
    message: ts.flattenDiagnosticMessageText(messageText, '\n'),
  }));
}

/** The checker, and for each entry point the symbols that it exports, by name. */
export function entryPoints() {
  const program = service.getProgram();
  const checker = program.getTypeChecker();
  const imports = program.getSourceFile(FILE).statements.filter(ts.isImportDeclaration);
  const exportsOf = (specifier) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(specifier))
      .map((alias) => [alias.name, alias]);
  const entries = imports.map(({ moduleSpecifier }) => [
    moduleSpecifier.text,
    new Map(exportsOf(moduleSpecifier)),
  ]);
  return { checker, exported: Object.fromEntries(entries) };
}
