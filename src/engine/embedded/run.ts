// The embedded engine: runs the workflows and their activities in this process, without Temporal.

import { setMaxListeners } from 'node:events';
import { createCatalogueActivities } from '#activities/catalogue';
import { type ComputeServices, createComputeActivities } from '#activities/compute/index';
import { Threads } from '#activities/compute/threads';
import type { CatalogueActivities, RunResult } from '#activities/contract';
import { exportCampaign } from '#activities/export';
import { Interruption, messageOf, OperationError } from '#errors';
import { folderArtefacts } from '#store/artefacts/folder';
import type { RunState } from '#store/catalogue/campaigns';
import { type Database, locateStore, withDatabase } from '#store/catalogue/database';
import { type CampaignStep, campaignWorkflow } from '#workflows/campaign';
import type { Host } from '#workflows/host';
import { pointWorkflow } from '#workflows/point';
import type { RunOptions } from '../options.js';
import { StatusFeed } from '../status-feed.js';
import { type CampaignOrName, prepareSubmission } from '../submission.js';
import { Cancellation, RunControl } from './run-control.js';

export async function runEmbedded(
  campaign: CampaignOrName,
  options: RunOptions,
): Promise<RunResult> {
  const location = locateStore(options.store);
  // The threads load their code while the catalogue opens.
  const threads = new Threads({ slots: options.workers, bytes: options.memory });
  try {
    return await withDatabase(location, (db) =>
      run(campaign, options, { db, threads, ...location }),
    );
  } finally {
    await threads.close();
  }
}

async function run(
  campaign: CampaignOrName,
  options: RunOptions,
  { db, threads, folder }: { db: Database; threads: Threads; folder: string },
): Promise<RunResult> {
  const artefacts = folderArtefacts(folder);
  const submission = await prepareSubmission(campaign, 'embedded', artefacts, options);
  const { name, runId } = submission;
  const control = new RunControl(db, name, runId);
  const feed = new StatusFeed(db, (status) => options.onProgress?.(status));
  const catalogue = createCatalogueActivities({
    db,
    artefacts,
    folder,
    engine: 'embedded',
    exportCampaign: (request) => exportCampaign(db, request, control.stopped),
    onChange: options.onProgress ? feed.onChange : () => {},
  });
  const interrupt = () => control.stop(new Interruption(`Campaign "${name}" was interrupted.`));
  options.signal?.addEventListener('abort', interrupt);
  if (options.signal?.aborted) {
    interrupt();
  }

  try {
    const host = createHost({ catalogue, control, threads, artefacts });
    let step: CampaignStep = {
      continueWith: { run: await catalogue.begin(submission), nextGroup: 0 },
    };
    control.watch();
    while ('continueWith' in step) {
      step = await campaignWorkflow(host, step.continueWith);
    }
    return step.result;
  } catch (error) {
    const state = stateAfter(error);
    const reason = state === 'failed' ? messageOf(error) : undefined;
    // On a full disk this fails too, and the campaign then shows as interrupted.
    await catalogue.setState({ name, id: runId }, state, reason).catch(() => {});
    throw error;
  } finally {
    options.signal?.removeEventListener('abort', interrupt);
    await Promise.all([control.close(), feed.close()]);
  }
}

function stateAfter(error: unknown): RunState {
  if (error instanceof Interruption) {
    return error instanceof Cancellation ? 'cancelled' : 'interrupted';
  }
  return 'failed';
}

interface HostServices extends Omit<ComputeServices, 'currentAttempt'> {
  catalogue: CatalogueActivities;
  control: RunControl;
}

/** Binds the workflows to plain calls. */
function createHost(services: HostServices, signal = services.control.stopped): Host {
  const { control } = services;
  setMaxListeners(0, signal);
  const attempt = { signal, lostWorkers: 0, isLastChance: true };
  const compute = createComputeActivities({ ...services, currentAttempt: () => attempt });

  /** Nothing is retried here: the first fault stops the run, which a new run then resumes. */
  const stopOnFault = <Activities extends object>(activities: Activities): Activities => {
    const guarded = Object.entries(activities).map(([name, activity]) => [
      name,
      (...args: unknown[]) =>
        activity(...args).catch((error: unknown) => {
          if (!signal.aborted) {
            control.stop(error);
          }
          throw error;
        }),
    ]);
    return Object.fromEntries(guarded);
  };
  const guardedCompute = stopOnFault(compute);

  const host: Host = {
    catalogue: stopOnFault(services.catalogue),
    compute: () => guardedCompute,
    async runGroup(run, group) {
      signal.throwIfAborted();
      await pointWorkflow(host, run, group);
    },
    async unlessPaused(work) {
      const untilPause = control.untilPause();
      try {
        await work(createHost(services, untilPause));
        return true;
      } catch (error) {
        signal.throwIfAborted();
        if (untilPause.aborted) {
          return false;
        }
        throw error;
      }
    },
    untilResumed: () => control.untilResumed(),
    historyIsLong: () => false,
    fail(message) {
      throw new OperationError(message);
    },
  };
  return host;
}
