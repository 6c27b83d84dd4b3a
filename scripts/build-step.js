import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';

const STAMPS = 'dist/.stamps';

/** What decides how any step builds. */
const TOOLS = ['scripts', 'package.json', 'package-lock.json', 'tsconfig.json'];

/** The files at or under each path that exists. */
export function filesAt(...paths) {
  return paths.filter(existsSync).flatMap((path) => {
    const names = statSync(path).isDirectory() ? readdirSync(path).sort() : undefined;
    return names ? filesAt(...names.map((name) => join(path, name))) : [path];
  });
}

/**
 * Builds `outputs` afresh unless they exist and were made from these very `inputs`. It compares
 * contents, since times miss a file that was deleted, moved or put back by git.
 */
export async function buildStep(name, { inputs, outputs }, build) {
  const hash = createHash('sha256');
  for (const file of filesAt(...inputs, ...TOOLS)) {
    hash.update(`${file}\0`).update(readFileSync(file));
  }
  const digest = hash.digest('hex');
  const stamp = join(STAMPS, name);
  if ([stamp, ...outputs].every(existsSync) && readFileSync(stamp, 'utf8') === digest) {
    return;
  }
  for (const path of [stamp, ...outputs]) {
    rmSync(path, { recursive: true, force: true });
  }
  await build();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, digest);
}
