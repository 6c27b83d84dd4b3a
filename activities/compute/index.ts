// The activities of a worker: each fetches its artefacts, waits for admission and runs on a thread.

import { serialize } from 'node:v8';
import { MessageChannel } from 'node:worker_threads';
import { MachineFault } from '#errors';
import { failedRow, type Meshed } from '#sample/compute';
import { attachmentKey } from '#sample/keys';
import { type Artefacts, artefactName } from '#store/artefacts/artefacts';
import { storePayload } from '#store/artefacts/payloads';
import type { NewResult } from '#store/catalogue/results';
import type { Batch, ComputeActivities, Job } from '../contract.js';
import { type TaskOutput, toResult } from '../task-output.js';
import type { SolveRequest } from './thread.js';
import { ThreadCrash, type Threads } from './threads.js';

/** What the engine knows of the current attempt at an activity. */
export interface Attempt {
  signal: AbortSignal;
  /** The number of earlier attempts whose worker died. */
  lostWorkers: number;
  /** False while handing the work to another worker is still worth a try. */
  isLastChance: boolean;
}

export interface ComputeServices {
  threads: Threads;
  artefacts: Artefacts;
  currentAttempt(): Attempt;
}

/** Other faults kill a worker once or twice. After this many deaths the sample is the cause. */
const MAX_LOST_WORKERS = 5;

export function createComputeActivities(services: ComputeServices): ComputeActivities {
  const { threads, artefacts, currentAttempt } = services;
  const send = (campaign: string, output: TaskOutput) => storePayload(artefacts, campaign, output);

  return {
    async screen(task) {
      const { signal } = currentAttempt();
      const block = await threads.admission.run({ bytes: 0, isUrgent: true, signal }, () =>
        threads.run('screen', task, signal),
      );
      return send(task.campaign, { blocks: [{ ...block, screening: task.screening }] });
    },

    // Meshing yields to solving, so that few meshes wait in the store at any time.
    async mesh(request) {
      const { signal, lostWorkers } = currentAttempt();
      const { artefact, bytes } = request;
      // A mesh that may kill the worker is left to the solve, which can fail with a reason.
      if (bytes > threads.capacity.bytes || lostWorkers > 1 || (await artefacts.has(artefact))) {
        return;
      }
      await threads.admission.run({ bytes, isUrgent: false, signal }, async () => {
        const content = await threads.run('mesh', request, signal).catch(asFailedMesh);
        await artefacts.put(artefact, content);
      });
    },

    async homogenize(batch) {
      const results = await solveBatch(services, batch, currentAttempt());
      const spent = results.length > 0 ? batch.checkpoint : undefined;
      return send(batch.campaign, { results, spent });
    },
  };
}

function asFailedMesh(error: unknown): Uint8Array {
  if (error instanceof ThreadCrash) {
    return serialize({ failure: `while meshing, ${error.message}` } satisfies Meshed);
  }
  throw error;
}

async function solveBatch(
  { threads, artefacts }: ComputeServices,
  batch: Batch,
  attempt: Attempt,
): Promise<NewResult[]> {
  const refusal = reasonToRefuse(batch, threads.capacity.bytes, attempt);
  if (refusal !== undefined) {
    return failAll(batch.jobs, refusal);
  }
  const { signal } = attempt;
  return threads.admission.run({ bytes: batch.bytes, isUrgent: true, signal }, async () => {
    const attachments = await fetchAttachments(artefacts, batch);
    if (attachments === undefined) {
      return [];
    }
    // If the mesh is lost, the thread makes it again.
    const mesh = batch.mesh === undefined ? undefined : await artefacts.get(batch.mesh);
    return solveIsolatingCrashes(batch.jobs, (jobs) =>
      withCheckpoint(artefacts, batch.checkpoint, (checkpoint) => {
        const ports = checkpoint ? [checkpoint.port] : [];
        return threads.run('solve', { jobs, attachments, mesh, checkpoint }, signal, ports);
      }),
    );
  });
}

/** Why a batch of one sample fails untried, if it does. Throws to pass it to another worker. */
function reasonToRefuse({ jobs, bytes }: Batch, capacity: number, attempt: Attempt) {
  if (singleSampleJobs(jobs).length > 1) {
    return undefined;
  }
  if (bytes > capacity) {
    const [needed, offered] = [bytes, capacity].map((amount) => (amount / 1e9).toFixed(1));
    const reason = `it needs about ${needed} GB of memory and the worker has ${offered} GB`;
    if (!attempt.isLastChance) {
      throw new MachineFault(`Leaving a sample to a larger worker: ${reason}.`);
    }
    return `${reason}; run with --retry-failed where there is more`;
  }
  if (attempt.lostWorkers >= MAX_LOST_WORKERS) {
    return `${attempt.lostWorkers} workers died while computing it, most likely for lack of memory`;
  }
  return undefined;
}

/** After a crash the samples are solved one by one, so that only the one at fault fails. */
async function solveIsolatingCrashes(
  jobs: Job[],
  solve: (jobs: Job[]) => Promise<NewResult[]>,
): Promise<NewResult[]> {
  try {
    return await solve(jobs);
  } catch (error) {
    if (!(error instanceof ThreadCrash)) {
      throw error;
    }
    const singles = singleSampleJobs(jobs);
    if (singles.length === 1) {
      return failAll(singles, error.message);
    }
    const results: NewResult[] = [];
    for (const single of singles) {
      results.push(...(await solveIsolatingCrashes([single], solve)));
    }
    return results;
  }
}

function singleSampleJobs(jobs: Job[]): Job[] {
  return jobs.flatMap((job) => job.samples.map((pair) => ({ ...job, samples: [pair] })));
}

function failAll(jobs: Job[], reason: string): NewResult[] {
  return jobs.flatMap(({ series, samples }) =>
    samples.map(([sample, candidate]) =>
      toResult(series, { row: failedRow(sample, candidate, reason) }),
    ),
  );
}

/** Undefined if one is missing. The coordinator then supplies it again in the next round. */
async function fetchAttachments(artefacts: Artefacts, { campaign, jobs }: Batch) {
  const attachments: Record<string, Uint8Array> = {};
  for (const key of new Set(jobs.flatMap(({ point }) => attachmentKey(point) ?? []))) {
    const content = await artefacts.get(artefactName(campaign, 'image', key));
    if (content === undefined) {
      return undefined;
    }
    attachments[key] = content;
  }
  return attachments;
}

/**
 * Runs `work` with a checkpoint that is kept in the artefact `name`. Of the saves that arrive
 * during a write only the latest is written. A checkpoint only saves time, so failures are ignored.
 */
async function withCheckpoint<Result>(
  artefacts: Artefacts,
  name: string | undefined,
  work: (checkpoint: SolveRequest['checkpoint']) => Promise<Result>,
): Promise<Result> {
  if (name === undefined) {
    return work(undefined);
  }
  const restored = await artefacts.get(name).catch(() => undefined);
  const { port1: inbox, port2: port } = new MessageChannel();
  let latest: Uint8Array | undefined;
  let writing = Promise.resolve();
  inbox.on('message', (state: Uint8Array) => {
    latest = state;
    writing = writing.then(async () => {
      const unsaved = latest;
      latest = undefined;
      if (unsaved !== undefined) {
        await artefacts.put(name, unsaved).catch(() => {});
      }
    });
  });
  try {
    const result = await work({ restored, port });
    latest = undefined;
    await writing;
    return result;
  } finally {
    inbox.close();
  }
}
