import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const workspace = fileURLToPath(new URL('rust', import.meta.url));

/** Cargo's output, and the live run's beside it. Git ignores the folder. */
export const targetDirectory = join(workspace, 'target');

/** Compiles both programs. `randomSource` is the file with the generated cases. */
export function buildPrograms(randomSource) {
  const options = ['--locked', '--features', 'random', '--target-dir', targetDirectory];
  const { error, status } = spawnSync('cargo', ['build', '--package', 'judge-0-13', ...options], {
    cwd: workspace,
    env: { ...process.env, RANDOM_CASES: randomSource },
    stdio: 'inherit',
  });
  if (error?.code === 'ENOENT') throw new Error('The live run needs cargo: see https://rustup.rs');
  if (status !== 0) throw new Error('cargo build failed', { cause: error });
}

/** Runs `write` or `check`, and throws what the program reports if it fails. */
export function runProgram(program, mode, directory) {
  const executable = join(targetDirectory, 'debug', program);
  const { error, status, signal, stderr } = spawnSync(executable, [mode, directory], {
    encoding: 'utf8',
  });
  if (error) throw error;
  if (status !== 0)
    throw new Error(`${program} ${mode} ended with ${signal ?? status}:\n${stderr}`);
}
