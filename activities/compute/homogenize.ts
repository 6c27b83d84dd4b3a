import { failedRow } from '../../src/analyses/sample.js';
import { imageKey } from '../../src/campaign/keys.js';
import { OperationError } from '../../src/errors.js';
import { type Artefacts, artefactName } from '../../src/store/artefacts/artefacts.js';
import type { NewResult } from '../../src/store/catalogue/results.js';
import type { Batch, Job } from '../contract.js';
import { toResult } from '../findings.js';
import { withCheckpoint } from './checkpoints.js';
import type { Attempt, ComputeServices } from './index.js';
import { ThreadCrash } from './threads.js';

/** Faults elsewhere kill a worker once or twice. A sample that is there every time is the cause. */
const MOST_LOST_WORKERS = 5;

export async function homogenize(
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
    const images = await fetchImages(artefacts, batch);
    if (images === undefined) {
      return [];
    }
    // If the mesh is lost, the thread makes it again.
    const mesh = batch.mesh === undefined ? undefined : await artefacts.get(batch.mesh);
    return solveApart(batch.jobs, (jobs) =>
      withCheckpoint(artefacts, batch.checkpoint, (checkpoint) => {
        const ports = checkpoint ? [checkpoint.port] : [];
        return threads.run('solve', { jobs, images, mesh, checkpoint }, signal, ports);
      }),
    );
  });
}

function reasonToRefuse({ jobs, bytes }: Batch, capacity: number, attempt: Attempt) {
  if (oneByOne(jobs).length > 1) {
    return undefined;
  }
  if (bytes > capacity) {
    const [needed, offered] = [bytes, capacity].map((amount) => (amount / 1e9).toFixed(1));
    const reason = `it needs about ${needed} GB of memory and the worker has ${offered} GB`;
    if (!attempt.isLastChance) {
      throw new OperationError(`Leaving a sample to a larger worker: ${reason}.`);
    }
    return `${reason}; run with --retry-failed where there is more`;
  }
  if (attempt.lostWorkers >= MOST_LOST_WORKERS) {
    return `${attempt.lostWorkers} workers died while computing it, most likely for lack of memory`;
  }
  return undefined;
}

/** After a crash the samples go one by one, so that only the one at fault fails. */
async function solveApart(
  jobs: Job[],
  solve: (jobs: Job[]) => Promise<NewResult[]>,
): Promise<NewResult[]> {
  try {
    return await solve(jobs);
  } catch (error) {
    if (!(error instanceof ThreadCrash)) {
      throw error;
    }
    const singles = oneByOne(jobs);
    if (singles.length === 1) {
      return failAll(singles, error.message);
    }
    const results: NewResult[] = [];
    for (const single of singles) {
      results.push(...(await solveApart([single], solve)));
    }
    return results;
  }
}

function oneByOne(jobs: Job[]): Job[] {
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
async function fetchImages(artefacts: Artefacts, { campaign, jobs }: Batch) {
  const images: Record<string, Uint8Array> = {};
  for (const key of new Set(
    jobs.flatMap(({ point }) => (point.image ? [imageKey(point.image)] : [])),
  )) {
    const content = await artefacts.get(artefactName(campaign, 'image', key));
    if (content === undefined) {
      return undefined;
    }
    images[key] = content;
  }
  return images;
}
