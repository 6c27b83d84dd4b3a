import { TestCluster } from '#test/support/cluster';
import { untilPrinted } from '#test/support/programs';
import { report } from '../measure.js';
import { cpuSeconds, peakMegabytes, timedRun } from './sweeps.js';

/** Runs a campaign on a fresh cluster with two one-slot workers, and reports on every process. */
export async function measureOnCluster(title, campaign, { batchSeconds } = {}) {
  const cluster = await TestCluster.start();
  try {
    const args = ['--metrics-port', '0'];
    const [coordinator, ...workers] = await Promise.all([
      cluster.startCoordinator(),
      cluster.startWorker({ args }),
      cluster.startWorker({ args }),
    ]);
    const processes = {
      coordinator: coordinator.child,
      worker: workers[0].child,
      Temporal: cluster.temporal.running.child,
      NATS: cluster.nats.running.child,
    };
    const cpuBefore = Object.values(processes).map(cpuSeconds);
    const pace = batchSeconds ? ['--batch-seconds', String(batchSeconds)] : [];
    const run = await timedRun(campaign, ['--cluster', ...pace], cluster.env);

    console.log(title);
    report('  seconds, export included', run.seconds, 's');
    report('  samples a second', run.samples / run.seconds, '/s');
    Object.entries(processes).forEach(([name, child], index) => {
      report(`  ${name}: CPU time`, cpuSeconds(child) - cpuBefore[index], 's');
      report(`  ${name}: peak memory`, peakMegabytes(child), 'MB', { atMost: 1000 });
    });
    report('  client: peak memory', run.megabytes, 'MB', { atMost: 1000 });
    const longest = Math.max(
      ...(await cluster.executions(campaign.name)).map(({ historyLength }) => historyLength),
    );
    report('  largest history', longest, 'events', { atMost: 10_000 });
    const batches = await Promise.all(workers.map(batchesDone));
    report('  batches', batches[0] + batches[1]);
    report(
      "  the less busy worker's share of them",
      Math.min(...batches) / (batches[0] + batches[1]),
      '',
      { atLeast: 0.3 },
    );
    return run;
  } finally {
    await cluster.stop();
  }
}

async function batchesDone(worker) {
  const [, url] = await untilPrinted(worker, /"url":"(http:[^"]+)"/);
  const counts = (await (await fetch(url)).text()).matchAll(/outcome="completed"} (\d+)/g);
  return [...counts].reduce((sum, [, count]) => sum + Number(count), 0);
}
