// The time of compaction against the count.

import { report, timed } from '../measure.js';
import { generated, generatorOf } from '../packing-cases.js';

/** Counts, each with its number of cells. */
const RUNS = [
  [1_000, 5],
  [10_000, 1],
  [100_000, 1],
];

const spheres = (count) => generatorOf({ particles: { count, volumeFraction: 0.6 } });

generated(await spheres(1_000), 0);
const times = [];
for (const [count, cells] of RUNS) {
  const generator = await spheres(count);
  const { seconds } = timed(() => Array.from({ length: cells }, (_, k) => generated(generator, k)));
  times.push(seconds / cells);
  report(`${count} spheres at 0.60`, seconds / cells, 's');
  report('  rate', (count * cells) / seconds, 'spheres/s');
}
const power = Math.log(times[2] / times[0]) / Math.log(RUNS[2][0] / RUNS[0][0]);
report('The power of the count by which the time grows', power, '', { atMost: 1.1 });
report('Peak memory', process.resourceUsage().maxRSS / 1024, 'MB');
