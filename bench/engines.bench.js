// The quickstart's physics on one thread, on two, and on two workers through Temporal.

import { TestCluster } from '#test/support/cluster';
import { ROOT } from '#test/support/outside';
import { rvesweep } from '#test/support/programs';
import { report } from './measure.js';
import { timedRun } from './support/sweeps.js';

const QUICKSTART = `${ROOT}examples/quickstart.yaml`;

/** Long enough that the start and the export, which do not divide, count for little. */
const LONGER = ['--set', 'samples=400'];
const ROUNDS = 2;

const started = performance.now();
await rvesweep(['--help']);
report('--help', (performance.now() - started) / 1000, 's', { atMost: 0.3 });
report('the quickstart as it is', (await timedRun(QUICKSTART)).seconds, 's', { atMost: 60 });

async function throughTemporal() {
  const cluster = await TestCluster.start();
  try {
    await Promise.all([cluster.startCoordinator(), cluster.startWorker(), cluster.startWorker()]);
    return await timedRun(QUICKSTART, [...LONGER, '--cluster'], cluster.env);
  } finally {
    await cluster.stop();
  }
}

const ENGINES = {
  'one thread': () => timedRun(QUICKSTART, [...LONGER, '--workers', '1']),
  'two threads': () => timedRun(QUICKSTART, [...LONGER, '--workers', '2']),
  'two workers through Temporal': throughTemporal,
};

// In turns, and the best of each, so that a slow spell of a shared machine decides no ratio.
const rates = {};
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, run] of Object.entries(ENGINES)) {
    const { samples, seconds } = await run();
    report(`${samples} samples, ${name}`, samples / seconds, '/s');
    rates[name] = Math.max(rates[name] ?? 0, samples / seconds);
  }
}
const [one, two, temporal] = Object.values(rates);
report('two threads over one', two / one, '×', { atLeast: 1.8 });
report('two workers through Temporal over two threads', temporal / two, '×', { atLeast: 0.85 });
