import { createCatalogueActivities } from '../../../activities/catalogue.js';
import { Threads } from '../../../activities/compute/threads.js';
import type { RunResult } from '../../../activities/contract.js';
import { exportCampaign } from '../../../activities/export.js';
import { type CampaignStep, campaignWorkflow } from '../../../workflows/campaign.js';
import { Interruption, messageOf } from '../../errors.js';
import { folderArtefacts } from '../../store/artefacts/folder.js';
import type { RunState } from '../../store/catalogue/campaigns.js';
import { type Database, locateStore, withDatabase } from '../../store/catalogue/database.js';
import type { RunOptions } from '../options.js';
import { StatusFeed } from '../status-feed.js';
import { prepareSubmission, type Subject } from '../submission.js';
import { Cancellation, Controls } from './controls.js';
import { createHost } from './host.js';

export async function runEmbedded(subject: Subject, options: RunOptions): Promise<RunResult> {
  const location = locateStore(options.store);
  // The threads load their code while the catalogue opens.
  const threads = new Threads({ slots: options.workers, bytes: options.memory });
  try {
    return await withDatabase(location, (db) =>
      run(subject, options, { db, threads, ...location }),
    );
  } finally {
    await threads.close();
  }
}

async function run(
  subject: Subject,
  options: RunOptions,
  { db, threads, folder }: { db: Database; threads: Threads; folder: string },
): Promise<RunResult> {
  const artefacts = folderArtefacts(folder);
  const submission = await prepareSubmission(subject, 'embedded', artefacts, options);
  const { name, runId } = submission;
  const controls = new Controls(db, name, runId);
  const feed = new StatusFeed(db, (status) => options.onProgress?.(status));
  const catalogue = createCatalogueActivities({
    db,
    artefacts,
    folder,
    engine: 'embedded',
    exportCampaign: (request) => exportCampaign(db, request, controls.stopped),
    onChange: options.onProgress ? feed.onChange : () => {},
  });
  const interrupt = () => controls.stop(new Interruption(`Campaign "${name}" was interrupted.`));
  options.signal?.addEventListener('abort', interrupt);
  if (options.signal?.aborted) {
    interrupt();
  }

  try {
    const host = createHost({ catalogue, controls, threads, artefacts });
    let step: CampaignStep = {
      continueWith: { run: await catalogue.begin(submission), nextGroup: 0 },
    };
    controls.watch();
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
    await Promise.all([controls.close(), feed.close()]);
  }
}

function stateAfter(error: unknown): RunState {
  if (error instanceof Interruption) {
    return error instanceof Cancellation ? 'cancelled' : 'interrupted';
  }
  return 'failed';
}
