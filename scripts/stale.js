import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** The files under a folder, in a fixed order; none if it is absent. */
export function filesUnder(folder) {
  if (!fs.existsSync(folder)) return [];
  return fs
    .readdirSync(folder, { recursive: true })
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile())
    .toSorted();
}

/**
 * Runs `step` unless the stamp file shows that it last succeeded with the same `inputs` (files) and
 * `facts` (strings). Keep the stamp among the step's outputs, so that deleting them deletes it.
 */
export function whenStale({ stamp, inputs, facts = [] }, step) {
  const hash = createHash('sha256').update(JSON.stringify(facts));
  for (const file of inputs) {
    hash.update(`\0${path.relative(stamp, file)}\0`).update(fs.readFileSync(file));
  }
  const digest = hash.digest('hex');
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === digest) return;
  fs.rmSync(stamp, { force: true });
  step();
  fs.mkdirSync(path.dirname(stamp), { recursive: true });
  fs.writeFileSync(stamp, digest);
}
