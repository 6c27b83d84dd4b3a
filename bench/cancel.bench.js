// How soon a cancel frees a worker's core, in the middle of a long sample.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TestCluster } from '#test/support/cluster';
import { rvesweepJson, until, writeInput } from '#test/support/programs';
import { campaignWorkflowId } from '#workflows/names';
import { report } from './measure.js';
import { cpuSeconds } from './support/sweeps.js';

const WINDOW_MS = 100;

const LONG_SAMPLES = {
  matrix: { E: 3, nu: 0.35 },
  particles: { material: { E: 400, nu: 0.2 }, count: 30, volumeFraction: 0.3 },
  analysis: { resolution: 128 },
  samples: 10,
};

/** The share of a core that the process uses in the next window. */
async function load(child) {
  const before = cpuSeconds(child);
  await sleep(WINDOW_MS);
  return (1000 * (cpuSeconds(child) - before)) / WINDOW_MS;
}

async function secondsUntilIdle(child) {
  const started = performance.now();
  while ((await load(child)) > 0.15) {}
  return (performance.now() - started - WINDOW_MS) / 1000;
}

const store = mkdtempSync(join(tmpdir(), 'rvesweep-bench-'));
const cluster = await TestCluster.start();
try {
  const [, { child }] = await Promise.all([cluster.startCoordinator(), cluster.startWorker()]);
  const ask = (...args) =>
    rvesweepJson([...args, '--cluster', '--store', store], { env: cluster.env });
  let campaigns = 0;
  const longestOfThree = async (cancel) => {
    const times = [];
    while (times.length < 3) {
      const name = `long-${campaigns++}`;
      await ask('run', writeInput(store, `${name}.json`, LONG_SAMPLES), '--detach');
      const before = cpuSeconds(child);
      await until('the worker is solving', () => cpuSeconds(child) > before + 3);
      const [seconds] = await Promise.all([secondsUntilIdle(child), cancel(name)]);
      times.push(seconds);
    }
    return Math.max(...times);
  };
  const fromRequest = await cluster.withTemporal((temporal) =>
    longestOfThree((name) => temporal.workflow.getHandle(campaignWorkflowId(name)).cancel()),
  );
  report('From a cancel in Temporal to an idle worker', fromRequest, 's', { atMost: 2 });
  const fromCommand = await longestOfThree((name) => ask('cancel', name));
  report('From starting `rvesweep cancel` to an idle worker', fromCommand, 's');
} finally {
  await cluster.stop();
  rmSync(store, { recursive: true });
}
