import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { numbersOf, smallCampaign } from '#test/support/campaigns';
import { rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { TestCluster } from '#test/support/cluster';

import { BUNDLE, History, STORED, strandedBy } from './replay.js';

test('both workflows continue as new, through a pause, without changing a number', async () => {
  const cluster = await TestCluster.start();
  onTestFinished(() => cluster.stop());
  await cluster.startCoordinator();
  for (const [name, value] of Object.entries({ ...cluster.env, DATABASE_URL: '' })) {
    vi.stubEnv(name, value);
  }
  const { runCampaign } = await import('rvesweep');
  const [store, localStore] = [scratchFolder(), scratchFolder()];
  const ask = (...args) => rvesweepJson([...args, '--cluster'], { env: cluster.env });
  const oneSphere = { 'particles.count': 1, 'particles.volumeFraction': 0.1 };
  const file = writeInput(
    store,
    'c.json',
    smallCampaign({
      sweep: undefined,
      points: [
        // At three events a batch, the fewest there can be, this passes 1,500 events.
        { samples: 520, analysis: { type: 'none' } },
        { samples: 70, 'filter.packingRatio': { target: 0.1, tolerance: 0.02 } },
        { samples: 1, ...oneSphere, analysis: { solver: 'fem', resolution: 1500 } },
      ],
    }),
  );
  // One sample a batch and one group a history make the histories long at little cost.
  const pace = {
    batchSeconds: { least: 1e-6, most: 1e-6 },
    window: 2,
    roundTasks: 40,
    groupsPerHistory: 2,
  };
  await runCampaign(file, { store, cluster: true, detach: true, pace });
  await ask('pause', 'small');
  await cluster.startWorker();
  await runCampaign(file, { store, cluster: true });
  await runCampaign(file, { store: localStore });
  expect(numbersOf(store, 'small')).toEqual(numbersOf(localStore, 'small'));

  await cluster.stopRoles();
  await cluster.startCoordinator();
  await runCampaign(writeInput(store, 'd.json', smallCampaign({ name: 'cancelled', seed: 1 })), {
    store,
    cluster: true,
    detach: true,
  });
  await ask('cancel', 'cancelled');

  const executions = [
    ...(await cluster.executions('small')),
    ...(await cluster.executions('cancelled')),
  ];
  const continued = executions.filter(({ status }) => status.name === 'CONTINUED_AS_NEW');
  expect(continued.filter(({ type }) => type === 'campaign').length).toBeGreaterThanOrEqual(2);
  expect(continued.filter(({ type }) => type === 'points').length).toBeGreaterThanOrEqual(1);

  const histories = await cluster.withTemporal((client) =>
    Promise.all(
      executions.map(async ({ workflowId, runId }) => {
        const history = await client.workflow.getHandle(workflowId, runId).fetchHistory();
        return {
          workflowId,
          history: Buffer.from(History.encode(history).finish()).toString('base64'),
        };
      }),
    ),
  );
  expect(await strandedBy(BUNDLE, histories)).toEqual([]);
  if (process.env.RECORD_RELEASE) {
    mkdirSync(STORED, { recursive: true });
    writeFileSync(
      join(STORED, `${process.env.RECORD_RELEASE}.json.gz`),
      gzipSync(JSON.stringify(histories)),
    );
  }
});
