// The workers' activities, on real threads and a folder of artefacts.

import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { loadCampaign } from 'rvesweep';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Admission } from '#activities/compute/admission';
import { createComputeActivities } from '#activities/compute/index';
import { Threads } from '#activities/compute/threads';
import { MachineFault } from '#errors';
import { folderArtefacts } from '#store/artefacts/folder';
import { loadPayload } from '#store/artefacts/payloads';
import { readTable, smallCampaign } from '#test/support/campaigns';
import { rvesweepJson, scratchFolder, until, writeInput } from '#test/support/cli';

async function setUp(campaign, threadOptions = {}) {
  const folder = scratchFolder();
  const [point] = (await loadCampaign(writeInput(folder, 'c.json', campaign))).points;
  const threads = new Threads({ slots: 1, ...threadOptions });
  onTestFinished(() => threads.close());
  const artefacts = folderArtefacts(folder);
  const attempt = { signal: new AbortController().signal, lostWorkers: 0, isLastChance: true };
  const activities = createComputeActivities({ threads, artefacts, currentAttempt: () => attempt });
  const solve = async (samples, batch) => {
    const jobs = [{ series: 's', point, samples: samples.map((sample) => [sample, sample]) }];
    const output = await activities.homogenize({ campaign: 'c', jobs, bytes: 0, ...batch });
    const { results } = await loadPayload(artefacts, output);
    return results.map(({ row, details }) => ({ ...JSON.parse(row), seconds: 0, details }));
  };
  return { folder, point, artefacts, attempt, activities, solve };
}

test('a sample that crashes its thread or runs out of memory fails alone', async () => {
  const script = new URL('./crashing-thread.js', import.meta.url).href;
  const { solve } = await setUp(smallCampaign(), { script, bytes: 2 ** 28 });
  expect((await solve([0, 1, 2, 3, 4, 5])).map(({ reason }) => reason)).toEqual([
    null,
    null,
    expect.stringContaining('its thread crashed'),
    null,
    'its thread ran out of memory',
    null,
  ]);
});

test('a thread requires no ES module, since ending it meanwhile would abort the process', async () => {
  const script = new URL('./telling-thread.js', import.meta.url).href;
  const threads = new Threads({ slots: 1, script });
  onTestFinished(() => threads.close());
  expect(await threads.run('requiredEsModules', {}, new AbortController().signal)).toEqual([]);
});

test('a sample that takes its workers with it is given up, and one too large is passed on first', async () => {
  const { solve, attempt } = await setUp(smallCampaign(), { bytes: 1e9 });
  attempt.isLastChance = false;
  await expect(solve([0], { bytes: 2e9 })).rejects.toThrow(/larger worker: it needs about 2.0 GB/);
  attempt.lostWorkers = 4;
  expect(await solve([0])).toMatchObject([{ status: 'ok' }]);
  attempt.lostWorkers = 5;
  expect(await solve([0])).toMatchObject([
    { status: 'failed', reason: expect.stringContaining('5 workers died') },
  ]);
});

describe('an asynchronous analysis', () => {
  async function waiting(patienceMs) {
    const script = new URL('./waiting-thread.js', import.meta.url).href;
    const parts = await setUp(smallCampaign(), { script });
    parts.point.analysis = { type: 'waiting', folder: parts.folder, patienceMs };
    // The test's own thread plans the batch, so it must know the type too.
    await import('./waiting-thread.js');
    return parts;
  }

  test("gives no row for the machine's fault, and a failed row for the sample's", async () => {
    const { folder, solve } = await waiting(1);
    const fault = await solve([0]).catch((error) => error);
    expect(fault).toBeInstanceOf(MachineFault);
    expect(fault.message).toBe('no licence is free');
    writeInput(folder, 'licence', '');
    expect(await solve([0, 1])).toMatchObject([0, 1].map((sample) => ({ sample, particles: 6 })));
    writeInput(folder, 'bad-input', '');
    expect(await solve([0])).toMatchObject([
      { status: 'failed', reason: 'the program refused the cell' },
    ]);
  });

  test('hears an abort, may clean up, and leaves no row', async () => {
    const { folder, attempt, solve } = await waiting(3_600_000);
    const stopper = new AbortController();
    attempt.signal = stopper.signal;
    const stopped = solve([0]);
    await until('it waits', () => existsSync(join(folder, 'started')));
    stopper.abort(new Error('cancelled'));
    await expect(stopped).rejects.toThrow('cancelled');
    expect(existsSync(join(folder, 'cleaned-up'))).toBe(true);
  });
});

test('a failed sample stays stored until a run asks to retry it', async () => {
  const store = scratchFolder();
  const campaign = smallCampaign({ analysis: { resolution: 96 }, samples: 1, sweep: undefined });
  const run = ['run', writeInput(store, 'c.json', campaign), '--store', store];
  await rvesweepJson([...run, '--memory', '10MB'], { status: 3 });
  expect(readTable(store, 'small')).toMatchObject([
    { status: 'failed', reason: expect.stringContaining('GB of memory') },
  ]);
  expect(await rvesweepJson(run, { status: 3 })).toMatchObject({ computed: 0, failed: 1 });
  expect(await rvesweepJson([...run, '--retry-failed'])).toMatchObject({ computed: 1, failed: 0 });
});

test('a mesh that is missing or damaged is made again', async () => {
  const particles = { ...smallCampaign().particles, count: 1 };
  const { folder, point, artefacts, activities, solve } = await setUp(
    smallCampaign({ particles, analysis: { solver: 'fem', resolution: 1500 } }),
  );
  await activities.mesh({ artefact: 'mesh', point, candidate: 0, bytes: 0 });
  const shipped = await solve([0], { mesh: 'mesh' });
  expect(shipped).toMatchObject([{ status: 'ok' }]);
  appendFileSync(join(folder, '.artefacts/mesh'), 'damage');
  expect(await solve([0], { mesh: 'mesh' })).toEqual(shipped);
  expect(await artefacts.has('mesh')).toBe(false);
  expect(await solve([0], { mesh: 'mesh' })).toEqual(shipped);
});

test('a stepped sample that is stopped goes on from its checkpoint, to the same curve', async () => {
  const matrix = {
    E: '75 GPa',
    nu: 0.3,
    plasticity: { yieldStress: '100 MPa', h: '300 MPa', q: 0.5 },
  };
  const analysis = { type: 'loading', resolution: 16, load: { strain: { e23: 0.01 }, steps: 150 } };
  const { artefacts, attempt, solve } = await setUp(smallCampaign({ matrix, analysis }));
  const undisturbed = await solve([0]);

  const stopper = new AbortController();
  const live = attempt.signal;
  attempt.signal = stopper.signal;
  const stopped = solve([0], { checkpoint: 'step' });
  await until('a step is saved', () => artefacts.has('step'));
  stopper.abort(new Error('killed'));
  await expect(stopped).rejects.toThrow('killed');

  attempt.signal = live;
  const saved = await artefacts.get('step');
  expect(await solve([0], { checkpoint: 'step' })).toEqual(undisturbed);
  // Another sample's curve starts with the saved steps only if they are really taken up.
  await artefacts.put('step', saved);
  const [other] = await solve([1], { checkpoint: 'step' });
  expect(JSON.parse(other.details).curves[1]).toEqual(JSON.parse(undisturbed[0].details).curves[1]);
});

test('work is admitted by slots and by memory, in order, solving before meshing', async () => {
  const admission = new Admission({ slots: 3, bytes: 10 });
  const running = new Map();
  const { signal } = new AbortController();
  const start = (name, bytes, isUrgent = true) =>
    admission.run({ bytes, isUrgent, signal }, () => new Promise((end) => running.set(name, end)));
  const after = async (ended) => {
    running.get(ended)?.();
    running.delete(ended);
    await setImmediate();
    return [...running.keys()];
  };
  start('first', 6);
  start('large', 6);
  start('mesh', 1, false);
  for (const name of ['a', 'b', 'c']) {
    start(name, 1);
  }
  expect(await after()).toEqual(['first']);
  expect(await after('first')).toEqual(['large', 'a', 'b']);
  expect(await after('a')).toEqual(['large', 'b', 'c']);
  expect(await after('b')).toEqual(['large', 'c', 'mesh']);
});
