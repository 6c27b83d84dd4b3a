import { homogenize } from 'rvesweep';
import { expect, onTestFinished, test } from 'vitest';
import { requireCampaign } from '#store/catalogue/campaigns';
import { openDatabase } from '#store/catalogue/database';
import { readStatus } from '#store/catalogue/status';
import { numbersOf, smallCampaign } from '#test/support/campaigns';
import {
  rvesweepJson,
  scratchFolder,
  startForTest,
  until,
  untilPrinted,
  writeInput,
} from '#test/support/cli';
import { TestCluster } from '#test/support/cluster';
import { postgresPrograms } from '#test/support/servers';

/** Enough work, whatever the machine, that every fault strikes in the middle of it. */
const WORK_SECONDS = 50;

async function embeddedReference() {
  const store = scratchFolder();
  const campaign = smallCampaign({
    analysis: { resolution: 32 },
    filter: { packingRatio: { target: 0.1, tolerance: 0.02 } },
  });
  const samples = Math.ceil(WORK_SECONDS / (await cpuSecondsOfSample(campaign)) / 2);
  const file = writeInput(store, 'c.json', { ...campaign, samples });
  await rvesweepJson(['run', file, '--store', store]);
  return { store, file };
}

/** CPU time, since on a busy machine the restarts slow down as much as the samples do. */
async function cpuSecondsOfSample(campaign) {
  let least = Infinity;
  for (let sample = 0; sample < 8; sample++) {
    const before = process.cpuUsage();
    await homogenize(campaign, { sample });
    const { user, system } = process.cpuUsage(before);
    least = Math.min(least, (user + system) / 1e6);
  }
  return least;
}

test.skipIf(!postgresPrograms())(
  'a campaign outlives the death of every part of the cluster',
  { timeout: 600_000 },
  async () => {
    const reference = await embeddedReference();
    const cluster = await TestCluster.start({ postgres: true });
    onTestFinished(() => cluster.stop());
    const startWorkers = () => Promise.all([1, 2, 3].map(() => cluster.startWorker()));
    let [coordinator, workers] = await Promise.all([cluster.startCoordinator(), startWorkers()]);
    const store = scratchFolder();
    const startClient = () =>
      startForTest(['run', reference.file, '--cluster', '--store', store, '--json'], {
        env: cluster.env,
      });
    let client = startClient();

    const db = await openDatabase({ folder: store, databaseUrl: cluster.databaseUrl });
    onTestFinished(() => db.$disconnect());
    const look = () =>
      requireCampaign(db, 'small')
        .then((record) => readStatus(db, record))
        .catch(() => ({}));
    let done = 0;
    const strike = async (name, fault) => {
      const status = await until(`there is progress before ${name} is struck`, async () => {
        const now = await look();
        return (now.done > done || now.state === 'done') && now;
      });
      expect(status.done, `the campaign ended before ${name} was struck`).toBeLessThan(
        status.total,
      );
      await fault();
      ({ done } = await until('the catalogue answers', async () => (await look()).total && look()));
    };
    const restart = (server) => () => server.kill().then(() => server.start());

    await strike('a worker', () => workers[0].kill());
    await strike('every worker', async () => {
      await Promise.all(workers.map((worker) => worker.kill()));
      workers = await startWorkers();
    });
    await strike('the coordinator', async () => {
      await coordinator.kill();
      // With PostgreSQL, several can serve at once, each with a disk of its own.
      [coordinator] = await Promise.all([
        cluster.startCoordinator(),
        cluster.startCoordinator({ store: scratchFolder() }),
      ]);
    });
    await strike('the client', async () => {
      client.child.kill('SIGKILL');
      await client.ended;
      client = startClient();
      await untilPrinted(client, /attached to it/);
    });
    await strike('NATS', restart(cluster.nats));
    await strike('Temporal', restart(cluster.temporal));
    await strike('PostgreSQL', restart(cluster.postgres));

    // The campaign can only end if the frozen worker's batch is handed to another.
    const frozen = workers[0];
    await strike('a worker that freezes', () => freezeAtWork(cluster, frozen));
    const { status, stdout, stderr } = await client.ended;
    expect(status, stderr).toBe(0);
    frozen.child.kill('SIGCONT');
    expect((await frozen.kill('SIGTERM')).status).toBe(0);

    const expected = numbersOf(reference.store, 'small');
    const samples = expected.samples.length;
    expect(JSON.parse(stdout)).toMatchObject({ samples, computed: samples, failed: 0 });
    expect(numbersOf(store, 'small')).toEqual(expected);
    expect(await db.result.count()).toBe(samples);
    expect(coordinator.output.stderr).not.toContain('hunter2');
  },
);

/** Stops the worker at a moment when Temporal has it down for an activity. */
function freezeAtWork(cluster, { child }) {
  return cluster.withTemporal((temporal) =>
    until('the worker is frozen with work in hand', async () => {
      child.kill('SIGSTOP');
      const { raw, status } = await temporal.workflow.getHandle('rvesweep/small').describe();
      expect(status.name, 'the campaign ended before the worker was frozen').toBe('RUNNING');
      for (const { workflowId } of raw.pendingChildren) {
        const { pendingActivities } = (await temporal.workflow.getHandle(workflowId).describe())
          .raw;
        const isHeld = ({ lastWorkerIdentity, lastStartedTime }) =>
          lastStartedTime && lastWorkerIdentity?.startsWith(`${child.pid}@`);
        if (pendingActivities.some(isHeld)) {
          return true;
        }
      }
      return !child.kill('SIGCONT');
    }),
  );
}
