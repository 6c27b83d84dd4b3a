// One large grid in a process of its own, so that the peak of memory is that grid's.

import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { tensorDistance } from '#numerics/solvers/refinement';
import { homogenizeCell } from '#test/support/solve';
import { report, timed } from './measure.js';
import { SPHERES_30 } from './voxel-cases.js';

const SCRIPT = fileURLToPath(import.meta.url);

export function reportLargeGrid(resolution, gigabytes) {
  const printed = execFileSync(process.execPath, [SCRIPT, String(resolution)]);
  const { seconds, bytes, error } = JSON.parse(printed);
  report(`30 spheres on ${resolution}³, true error ${(100 * error).toFixed(2)} %`, seconds, 's');
  report('  peak memory of the process', bytes / 1e9, 'GB', gigabytes);
}

if (process.argv[1] === SCRIPT) {
  const { cell, phases, expected } = SPHERES_30;
  const settings = { resolution: Number(process.argv[2]) };
  const { value, seconds } = timed(() => homogenizeCell('elastic', cell, phases, settings));
  const bytes = 1024 * process.resourceUsage().maxRSS;
  console.log(JSON.stringify({ seconds, bytes, error: tensorDistance(value.tensor, expected) }));
}
