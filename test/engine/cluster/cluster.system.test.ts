import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import {
  endlessCampaign,
  numbersOf,
  readTable,
  smallCampaign,
  untilStatus,
} from '#test/support/campaigns';
import {
  rvesweep,
  rvesweepJson,
  scratchFolder,
  startForTest,
  until,
  untilPrinted,
  writeInput,
} from '#test/support/cli';
import { TestCluster } from '#test/support/cluster';
import { examples } from '#test/support/examples';
import { otherRelease } from '#test/support/other-release';

let cluster;

beforeAll(async () => {
  cluster = await TestCluster.start();
});

afterAll(() => cluster?.stop());

/** A client with a folder of its own, and so no access to the coordinator's catalogue. */
function client(campaign, store = scratchFolder()) {
  const options = { store, env: { ...cluster.env, RVESWEEP_STORE: store } };
  const file = writeInput(scratchFolder(), 'c.json', campaign);
  return {
    store,
    options,
    file,
    run: ['run', file, '--cluster'],
    ask: (...args) => rvesweepJson(args, options),
  };
}

async function metric(role, name) {
  const [, url] = await untilPrinted(role, /"url":"(http:[^"]+)"/);
  const text = await (await fetch(url)).text();
  const line = text.split('\n').find((line) => line.startsWith(`${name} `));
  return Number(line?.split(' ').at(-1) ?? 0);
}

const completed = (activity) =>
  `rvesweep_activities_total{activity="${activity}",outcome="completed"}`;

describe('with a coordinator and two workers', () => {
  let coordinator;
  let workers;

  beforeAll(async () => {
    const args = ['--metrics-port', '0'];
    [coordinator, ...workers] = await Promise.all([
      cluster.startCoordinator({ args }),
      cluster.startWorker({ args }),
      cluster.startWorker({ args }),
    ]);
  });

  afterAll(() => cluster.stopRoles());

  const overWorkers = async (name) => Promise.all(workers.map((worker) => metric(worker, name)));
  const sum = (values) => values.reduce((a, b) => a + b);

  test('the cluster writes the numbers of one machine, to a client that shares no disk', async () => {
    const campaign = smallCampaign({
      name: 'same numbers',
      filter: { packingRatio: { target: 0.1, tolerance: 0.003 } },
      samples: { min: 3, max: 40, precision: '0.15%', of: 'shear' },
      models: ['mori-tanaka'],
    });
    const [remote, local] = [client(campaign), client(campaign)];
    const result = await remote.ask(...remote.run);
    await local.ask('run', local.file);
    expect(numbersOf(remote.store, campaign.name)).toEqual(numbersOf(local.store, campaign.name));
    expect(existsSync(join(remote.store, 'catalogue.db'))).toBe(false);
    expect(await remote.ask(...remote.run)).toMatchObject({ computed: 0, reused: result.samples });

    expect(await remote.ask('list')).toMatchObject([
      { name: campaign.name, state: 'done', done: result.samples },
    ]);
    await remote.ask(
      'export',
      campaign.name,
      '--format',
      'arrow',
      '--particles',
      '--out',
      join(remote.store, 'out'),
    );
    expect(readTable(remote.store, 'out', 'particles')).toHaveLength(6 * result.samples);
    await remote.ask('delete', campaign.name);
    expect((await rvesweep(['status', campaign.name], remote.options)).status).toBe(2);
    expect(await cluster.artefactNames()).toEqual([]);
  });

  test('a campaign begun on one machine goes on in the cluster', async () => {
    const { ask, file, run } = client(smallCampaign({ name: 'moved', seed: 2 }), cluster.store);
    await ask('run', file, '--set', 'samples=3');
    expect(await ask(...run)).toMatchObject({
      reused: 6,
      computed: 4,
      changes: [expect.stringContaining('samples')],
    });
  });

  test('a sweep over materials meshes each cell once, and leaves no mesh behind', async () => {
    const campaign = smallCampaign({
      name: 'meshed',
      particles: { ...smallCampaign().particles, count: 1, volumeFraction: 0.1 },
      analysis: { solver: 'fem', resolution: 1500 },
      samples: 2,
      sweep: { 'particles.material.E': ['100 GPa', '200 GPa', '400 GPa'] },
    });
    const [remote, local] = [client(campaign), client(campaign)];
    const before = sum(await overWorkers(completed('mesh')));
    expect(await remote.ask(...remote.run)).toMatchObject({ samples: 6, failed: 0 });
    expect(sum(await overWorkers(completed('mesh'))) - before).toBe(2);
    await local.ask('run', local.file);
    expect(numbersOf(remote.store, 'meshed')).toEqual(numbersOf(local.store, 'meshed'));
    expect(await cluster.artefactNames()).toEqual([]);
  });

  test('a scan of two layers reaches the workers, and conducts in series and in parallel', async () => {
    const image = { file: 'layers.raw', shape: [4, 4, 4], axes: 'xyz' };
    const { ask, run, file, store } = client({
      name: 'scan',
      image,
      matrix: { conductivity: 1 },
      particles: { material: { conductivity: 3 } },
      analysis: 'conduction',
    });
    const layers = Uint8Array.from({ length: 64 }, (_, voxel) => (voxel < 32 ? 0 : 1));
    writeInput(dirname(file), image.file, layers);
    await ask(...run);
    expect(readTable(store, 'scan')).toMatchObject([
      { k11: expect.closeTo(1.5, 4), k22: expect.closeTo(2, 4) },
    ]);
  });

  test.each(['tensile-test', 'li-magnetostriction/figure-4', 'majewski-2022/fig10'])(
    'the example %s gives the tables of one machine',
    async (example) => {
      const { path, quickArguments } = examples().find(({ name }) => name === example);
      const run = ['run', path, ...quickArguments, '--set', 'name=example'];
      const [remote, local] = [client({}), client({})];
      await remote.ask(...run, '--cluster');
      await local.ask(...run);
      expect(numbersOf(remote.store, 'example')).toEqual(numbersOf(local.store, 'example'));
      await remote.ask('delete', 'example');
    },
  );

  test('a second client attaches, a changed file is refused, and pause and cancel free the cores', async () => {
    const { options, run, ask, file } = client(
      endlessCampaign({ samples: 500, analysis: { resolution: 64 } }),
    );
    expect(await ask(...run, '--detach')).toMatchObject({ name: 'endless', samples: 1000 });
    const attached = startForTest(run, options);
    await untilPrinted(attached, /attached to it/);

    const changed = await rvesweep([...run, '--set', 'seed=8'], options);
    expect([changed.status, changed.stderr]).toEqual([
      1,
      expect.stringMatching(/another version:\n.*seed.*7.*8/),
    ]);
    const local = await rvesweep(['run', file, '--store', cluster.store], options);
    expect([local.status, local.stderr]).toEqual([
      1,
      expect.stringContaining("held by the cluster's coordinator"),
    ]);

    const running = await untilStatus('endless', ({ done }) => done > 0, options);
    expect(running.workers.map(({ pid }) => pid).sort()).toEqual(
      workers.map(({ child }) => child.pid).sort(),
    );
    expect(await metric(coordinator, 'rvesweep_campaigns_running')).toBe(1);
    const areIdle = async () => sum(await overWorkers('rvesweep_slots_busy')) === 0;

    const paused = await ask('pause', 'endless');
    await until('the workers are idle', areIdle);
    expect(await ask('status', 'endless')).toMatchObject({ state: 'paused', done: paused.done });
    const watching = startForTest(['status', 'endless', '--watch'], options);
    await ask('resume', 'endless');
    await untilPrinted(watching, /samples, [\d.]+\/s, .* left, 2 workers/);
    await untilStatus('endless', ({ done }) => done > paused.done, options);

    expect((await ask('cancel', 'endless')).state).toBe('cancelled');
    await until('the workers are idle', areIdle);
    expect((await attached.ended).status).toBe(130);
    expect((await watching.ended).stdout).toMatch(/state +cancelled/);
  });

  test('the roles log one JSON object a line', () => {
    const entries = coordinator.output.stderr
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(entries).toContainEqual(
      expect.objectContaining({ role: 'coordinator', campaign: 'moved', level: 'info' }),
    );
  });
});

describe('with roles missing', () => {
  afterEach(() => cluster.stopRoles());

  test('a waiting client names what is missing, and a worker of other numerics gets no work', async () => {
    const { options, run, ask } = client(smallCampaign({ name: 'waiting', seed: 3 }));
    const waiting = startForTest([...run, '--json'], options);
    await untilPrinted(waiting, /No coordinator is polling. Start one with "rvesweep coordinator"/);
    await untilPrinted(waiting, /No worker is polling. Start one with "rvesweep worker"/);
    await Promise.all([
      cluster.startCoordinator(),
      cluster.startWorker({ main: otherRelease({ NUMERICS_VERSION: 999 }) }),
    ]);
    await untilPrinted(waiting, /the workers have version 999 of the numerics/);
    expect(await ask('status', 'waiting')).toMatchObject({
      done: 0,
      faults: [expect.stringContaining('999')],
    });
    await cluster.startWorker();
    expect(JSON.parse((await waiting.ended).stdout)).toMatchObject({ computed: 10 });
  });

  test('on SIGTERM a worker finishes its sample and exits, or hands it back in time', async () => {
    const { run, ask } = client(
      smallCampaign({ name: 'drained', analysis: { resolution: 96 }, samples: 1 }),
    );
    const args = ['--metrics-port', '0'];
    await cluster.startCoordinator();
    await ask(...run, '--detach');
    for (const [seconds, done] of [
      ['0', 0],
      ['600', 1],
    ]) {
      const worker = await cluster.startWorker({ args: [...args, '--drain-seconds', seconds] });
      await until('the worker is busy', () => metric(worker, 'rvesweep_slots_busy'));
      expect((await worker.kill('SIGTERM')).status).toBe(0);
      await until(
        `${done} samples are stored`,
        async () => (await ask('status', 'drained')).done === done,
      );
    }
    await cluster.startWorker();
    expect(await ask(...run)).toMatchObject({ samples: 2, failed: 0 });
  });
});

test.each([
  [
    'TEMPORAL_ADDRESS',
    (port) => `127.0.0.1:${port}`,
    /Temporal at .* is unreachable.*rvesweep cluster up/,
  ],
  [
    'NATS_URL',
    (port) => `nats://me:hunter2@127.0.0.1:${port}`,
    /NATS at .* is unreachable.*rvesweep cluster up/,
  ],
])('a wrong %s is named with its fix', async (setting, address, message) => {
  const { run, options } = client(smallCampaign());
  // A server of our own that hangs up on everyone.
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const env = { ...options.env, [setting]: address(server.address().port) };
  for (const command of [run, ['worker'], ['status', 'small', '--cluster']]) {
    const { status, stderr } = await rvesweep(command, { env });
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toContain('hunter2');
  }
});
