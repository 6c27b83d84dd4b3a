// Checks that every benchmark still loads, without running any. Node resolves all imports and
// their names before it runs the first module, which here ends the process.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

const PROGRAMS = ['run.js', 'check-loading.js'];
const STOP = 'data:text/javascript,process.exit(0)';

const files = readdirSync(new URL('.', import.meta.url), { recursive: true }).filter(
  (file) => file.endsWith('.js') && !PROGRAMS.includes(file),
);
let broken = 0;
for (const file of files) {
  // The modules that benchmarks share do run, since they read the cases.
  const urls = [...(file.endsWith('.bench.js') ? [STOP] : []), new URL(file, import.meta.url)];
  const program = urls.map((url) => `import ${JSON.stringify(url)};`).join('');
  const run = spawnSync(process.execPath, ['--input-type=module', '--eval', program]);
  if (run.status !== 0) {
    console.error(`bench/${file} does not load:\n${run.stderr}`);
    broken++;
  }
}
console.log(`${files.length - broken} of ${files.length} benchmark files load.`);
process.exitCode = broken > 0 ? 1 : 0;
