// The quickstart's physics on one thread, on two, and on two workers through Temporal.

import { TestCluster } from '../test/support/cluster.js';
import { ROOT } from '../test/support/outside.js';
import { rvesweep } from '../test/support/programs.js';
import { report } from './measure.js';
import { timedRun } from './support/sweeps.js';

const QUICKSTART = `${ROOT}examples/quickstart.yaml`;

/** Long enough that the start and the export, which do not divide, count for little. */
const LONGER = ['--set', 'samples=40'];

const started = performance.now();
await rvesweep(['--help']);
report('--help', (performance.now() - started) / 1000, 's', { atMost: 0.3 });
report('the quickstart as it is', (await timedRun(QUICKSTART)).seconds, 's', { atMost: 60 });

const one = await timedRun(QUICKSTART, [...LONGER, '--workers', '1']);
const two = await timedRun(QUICKSTART, [...LONGER, '--workers', '2']);
report(`${one.samples} samples on one thread`, one.seconds, 's');
report('two threads over one', one.seconds / two.seconds, '×', { atLeast: 1.8 });

const cluster = await TestCluster.start();
try {
  await Promise.all([cluster.startCoordinator(), cluster.startWorker(), cluster.startWorker()]);
  const { seconds } = await timedRun(QUICKSTART, [...LONGER, '--cluster'], cluster.env);
  report('two workers through Temporal over two threads', two.seconds / seconds, '×', {
    atLeast: 0.85,
  });
} finally {
  await cluster.stop();
}
