import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Random } from '#numerics/math/random';
import {
  endlessCampaign,
  numbersOf,
  readTable,
  smallCampaign,
  untilStatus,
} from '#test/support/campaigns';
import {
  MAIN,
  rvesweep,
  rvesweepJson,
  scratchFolder,
  startForTest,
  startProgram,
  untilPrinted,
  writeInput,
} from '#test/support/cli';

function setUp(campaign) {
  const store = scratchFolder();
  const options = { store, env: { RVESWEEP_STORE: store } };
  const run = ['run', writeInput(store, 'c.json', campaign), '--workers', '1'];
  return { store, options, run, ask: (...args) => rvesweepJson(args, options) };
}

test('after SIGKILL at random moments, a run ends with the table of an undisturbed one', async () => {
  const campaign = smallCampaign({
    samples: 400,
    filter: { packingRatio: { target: 0.1, tolerance: 0.01 } },
  });
  const undisturbed = setUp(campaign);
  const { seconds } = await undisturbed.ask(...undisturbed.run);

  const { store, options, run, ask } = setUp(campaign);
  const random = new Random(1);
  let stored = 0;
  for (let kill = 0; kill < 6; kill++) {
    const { child, ended } = startForTest(run, options);
    // Half of the kills may fall into the start and the migration; the others wait for progress.
    if (kill % 2 === 1) {
      await untilStatus('small', ({ done, state }) => done > stored || state === 'done', options);
    }
    await sleep(random.uniform() * seconds * (kill % 2 === 1 ? 30 : 250));
    child.kill('SIGKILL');
    await ended;
    const [status] = await ask('list');
    expect(status?.done ?? 0).toBeGreaterThanOrEqual(stored);
    stored = status?.done ?? 0;
  }
  expect(stored).toBeGreaterThan(0);
  expect(await ask(...run)).toMatchObject({ samples: 800, reused: stored, computed: 800 - stored });
  expect(numbersOf(store, 'small')).toEqual(numbersOf(undisturbed.store, 'small'));
});

test('Ctrl-C stops in the middle of a long sample and says how to resume', async () => {
  const { options, run, ask } = setUp(endlessCampaign({ analysis: { resolution: 96 } }));
  const running = startForTest(run, options);
  await untilPrinted(running, /0\/200000 samples/);
  running.child.kill('SIGINT');
  const { status, stderr } = await running.ended;
  expect([status, stderr]).toEqual([
    130,
    expect.stringContaining('To resume, run the same command again'),
  ]);
  expect(await ask('status', 'endless')).toMatchObject({ state: 'interrupted', holder: null });
});

test('another terminal can watch, export, pause, resume and cancel, but not run or delete', async () => {
  const { store, options, run, ask } = setUp(endlessCampaign());
  const running = startForTest(run, options);
  await untilStatus('endless', ({ done }) => done > 0, options);

  for (const command of [run, ['delete', 'endless']]) {
    const { status, stderr } = await rvesweep(command, options);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`held by process ${running.child.pid} on`),
    ]);
  }
  const watching = startForTest(['status', 'endless', '--watch', '--json'], options);
  await untilPrinted(watching, /\d+\/200000 samples, [\d.]+\/s, .* left/);

  const paused = await ask('pause', 'endless');
  expect(paused.state).toBe('paused');
  await ask('export', 'endless', '--format', 'arrow', '--out', join(store, 'so-far'));
  expect(readTable(store, 'so-far')).toHaveLength(paused.done);
  expect((await ask('status', 'endless')).done).toBe(paused.done);

  expect((await ask('resume', 'endless')).state).toBe('running');
  await untilStatus('endless', ({ done }) => done > paused.done, options);
  expect((await ask('cancel', 'endless')).state).toBe('cancelled');
  expect((await running.ended).status).toBe(130);
  expect(JSON.parse((await watching.ended).stdout).state).toBe('cancelled');
});

test('a detached run goes on by itself, and `resume` needs no file', async () => {
  const { store, options, run, ask } = setUp(smallCampaign({ samples: 600 }));
  expect(await ask(...run, '--detach')).toMatchObject({ name: 'small', samples: 1200, files: [] });
  const { holder } = await untilStatus('small', ({ done }) => done > 0, options);
  if (holder !== null) {
    process.kill(Number(/process (\d+)/.exec(holder)[1]), 'SIGKILL');
  }
  const { done } = await untilStatus('small', (status) => status.holder === null, options);
  expect(await ask('resume', 'small')).toMatchObject({ reused: done, computed: 1200 - done });
  expect(readTable(store, 'small')).toHaveLength(1200);
});

test('a changed file says what changed, and changing it back computes nothing', async () => {
  const { options, run, ask } = setUp(smallCampaign());
  await ask(...run);
  const { stderr } = await rvesweep([...run, '--set', 'matrix.nu=0.25'], options);
  expect(stderr).toMatch(/has changed since its last run.*\n.*matrix\.nu.*0\.3.*0\.25/);
  expect(await ask(...run)).toMatchObject({ computed: 0, reused: 10 });
});

// A limit on the size of files fails writes as a full disk does, and needs no privileges.
test('a full disk gives a clear error, and the campaign resumes once there is room', async () => {
  const campaign = smallCampaign({ samples: 400 });
  const { store, options, run, ask } = setUp(campaign);
  const limited = ['-c', 'ulimit -f 500; exec "$@"', 'bash', process.execPath, MAIN, ...run];
  const { status, stderr } = await startProgram('bash', limited, options).ended;
  expect([status, stderr]).toEqual([1, expect.stringContaining('The disk is full')]);
  expect(stderr).not.toMatch(/\n +at /);

  const { reused, computed } = await ask(...run);
  expect([reused > 0, reused + computed]).toEqual([true, 800]);
  const undisturbed = setUp(campaign);
  await undisturbed.ask(...undisturbed.run);
  expect(numbersOf(store, 'small')).toEqual(numbersOf(undisturbed.store, 'small'));
});

test.each(['../outside', 'a/b', '.hidden', 'catalogue.db'])(
  'the name "%s" is refused',
  async (name) => {
    const { store, options, run } = setUp(smallCampaign({ name }));
    expect((await rvesweep(run, options)).status).toBe(2);
    expect((await rvesweep(['delete', name], options)).status).toBe(2);
    expect(readdirSync(store)).toEqual(['c.json']);
    expect(existsSync(join(store, '../outside'))).toBe(false);
  },
);
