import { existsSync } from 'node:fs';
import path from 'node:path';
import { failure } from '../../support/errors.js';
import { quoted } from '../../support/text.js';
import type { LocateEntries } from '../../support/map-kernel.js';
import type { SuxKernels } from '../../support/sux-kernels.js';
import { hasStandardV8, targetName } from './target.js';

/** The interface through which a binary makes its buffers: V8's own, or Node-API. */
export interface Kernels {
  readonly crc32: (bytes: Uint8Array, before: number) => number;
  /** Needs room for three bytes a unit. Returns the end, or `undefined` for a lone surrogate. */
  readonly encodeUtf8: (text: string, bytes: Uint8Array, start: number) => number | undefined;
  /** Returns `undefined` for bytes that are not UTF-8. */
  readonly decodeUtf8: (bytes: Uint8Array, start: number, end: number) => string | undefined;
}

type Route = 'v8' | 'napi';

// The `Collection` of native/collect.h.
export const YOUNG = 0;
export const BACKGROUND = 1;
export const BLOCKING = 2;

/** The arguments that end each mapping call; `access` is the `Access` of native/system.h. */
export type Hints = [access: number, hugePages: boolean, populate: boolean];

/**
 * The functions of native/addon.cc. Each throws a `TypeError` on a bad argument.
 * A kernel is there only if the processor and the runtime have what it needs.
 */
export interface Addon extends Partial<Kernels>, Partial<SuxKernels> {
  readonly locateEntries?: LocateEntries;
  readonly route: Route;
  /** A bus error in the mapping prints `name` as it is. */
  mapFile(fd: number, size: number, name: string, ...hints: Hints): ArrayBuffer | undefined;
  /** Opens, maps and closes a whole file, and fills `head` from it if it is that long. Undefined at any failure. */
  mapPath(path: string, head: Uint8Array, name: string, ...hints: Hints): ArrayBuffer | undefined;
  mapAnonymous(size: number, ...hints: Hints): ArrayBuffer | undefined;
  /** Undefined if the buffer is not a mapping. Neither number may be 0. */
  partOf(buffer: ArrayBuffer, offset: number, length: number): ArrayBuffer | undefined;
  /** False, with nothing done, if the buffer is not a mapping. */
  unmap(buffer: ArrayBuffer): boolean;
  /** Undefined if the buffer is not a mapping. Settles as false if the file has lost pages. */
  prefetch(buffer: ArrayBuffer, offset: number, length: number): Promise<boolean> | undefined;
  /** `kind` is the `Collection` of native/collect.h. */
  collect(kind: number): void;
  /** Puts the addon's handler of SIGBUS in front again, as `mapFile` does. */
  handleBusErrors(): void;
  /** Names a file that was opened with O_TMPFILE. False if the system refuses. */
  linkFile(fd: number, path: Uint8Array): boolean;
  /** How many mappings the whole process has. */
  liveMappings(): number;
  /** Adds a file's mapping to `closedMappings`. False if the buffer is anything else. */
  markClosed(buffer: ArrayBuffer): boolean;
  /** How many of the mappings that this thread has marked are still mapped. */
  closedMappings(): number;
}

let addon: Addon | undefined;
let searched = false;
/** Why there is no addon, until the warning has said so. */
let absence: string | undefined;

/** The addon, loaded on the first call. */
export function findAddon(): Addon | undefined {
  if (!searched) {
    const found = search(routesToTry());
    if (typeof found === 'string') absence = found;
    else addon = found;
    searched = true;
  }
  return addon;
}

/** The addon, for a call that maps. If there is none, the process gets one warning. */
export function loadAddon(): Addon | undefined {
  if (findAddon() === undefined && absence !== undefined) {
    process.emitWarning(
      `epserde is running without its native addon, so files are copied into memory instead of mapped. ${absence}`,
      { code: 'ERR_EPSERDE_NO_ADDON' },
    );
    absence = undefined;
  }
  return addon;
}

/** The addon if something has needed it; until then no buffer can be a mapping. */
export function addonInUse(): Addon | undefined {
  return addon;
}

function routesToTry(): Route[] {
  const routes: Route[] = hasStandardV8() ? ['v8', 'napi'] : ['napi'];
  const choice = process.env.EPSERDE_ADDON;
  if (!choice) return routes;
  if (choice === 'v8' || choice === 'napi' || choice === 'none') {
    return routes.filter((route) => route === choice);
  }
  throw failure('NO_ADDON', `EPSERDE_ADDON is ${quoted(choice)}; use v8, napi or none`);
}

/** The package's `prebuilds/`. Undefined in a user's bundle, whose surroundings are not ours. */
function ownPrebuilds(): string | undefined {
  // A bundler's CommonJS output has an empty `import.meta`.
  const file: string = import.meta.filename ?? '';
  const home = /^(.*)[\\/]dist[\\/](?:bundle[\\/]core\.cjs|node[\\/]addon[\\/]addon\.js)$/s.exec(
    file,
  )?.[1];
  return home === undefined ? undefined : path.join(home, 'prebuilds');
}

/** How Node and Deno say that the process may load no addon. */
const REFUSALS = ['ERR_DLOPEN_DISABLED', 'ERR_ACCESS_DENIED', 'NotCapable'];

/** The addon, or why there is none and how to get it. */
function search(routes: readonly Route[]): Addon | string {
  if (routes.length === 0) {
    return `EPSERDE_ADDON is ${process.env.EPSERDE_ADDON}, which leaves no binary for this runtime. Unset that variable.`;
  }
  const own = ownPrebuilds();
  const prebuilds = own ?? process.env.EPSERDE_PREBUILDS;
  if (!prebuilds) {
    return 'It has been bundled, and cannot find its binaries. Keep it out of the bundle (for esbuild, --external:epserde; for Next, serverExternalPackages), or set EPSERDE_PREBUILDS to a copy of node_modules/epserde/prebuilds.';
  }
  const folder = path.resolve(prebuilds, targetName());
  const cure =
    own === undefined
      ? 'Set EPSERDE_PREBUILDS to a copy of node_modules/epserde/prebuilds from an install on this platform.'
      : 'To compile it, install a C++ compiler, make and Python, allow install scripts and run "npm rebuild epserde".';
  let problem = `No binary in ${folder} fits this runtime. ${cure}`;
  for (const route of routes) {
    const name = route === 'v8' ? `epserde-v8-${process.versions.modules}` : 'epserde-napi';
    const file = path.join(folder, `${name}.node`);
    try {
      if (existsSync(file)) return open(file);
    } catch (error) {
      const { code, name: kind, message } = error as NodeJS.ErrnoException;
      const isForbidden = REFUSALS.includes(code ?? kind);
      problem = `${file} did not load (${message}). ${isForbidden ? 'Let this process load addons.' : cure}`;
    }
  }
  return problem;
}

function open(file: string): Addon {
  const module = { exports: {} };
  // Cheaper than setting up a `require` for one file whose path is known.
  process.dlopen(module, path.toNamespacedPath(file));
  return module.exports as Addon;
}
