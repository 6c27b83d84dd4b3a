// `npm run bench` runs every bench/*.bench.js; `npm run bench -- voxel mesh` runs those named.
// The ones in bench/long/ take many minutes and run only by name.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SUFFIX = '.bench.js';
const folder = dirname(fileURLToPath(import.meta.url));
const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(SUFFIX));
const byName = new Map(files.sort().map((file) => [basename(file, SUFFIX), file]));

const asked = process.argv.slice(2);
const unknown = asked.filter((name) => !byName.has(name));
if (unknown.length > 0) {
  console.error(`No benchmark "${unknown[0]}". There are: ${[...byName.keys()].join(', ')}.`);
  process.exit(2);
}
const usual = [...byName.keys()].filter((name) => dirname(byName.get(name)) === '.');

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
for (const name of asked.length > 0 ? asked : usual) {
  console.log(`\n## ${name}`);
  const run = spawnSync(process.execPath, [join(folder, byName.get(name))], { stdio: 'inherit' });
  if (run.status !== 0) {
    process.exitCode = 1;
  }
}
