import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunResult } from '../../../activities/contract.js';
import { InputError, Interruption } from '../../errors.js';
import { locateStore } from '../../store/catalogue/database.js';
import type { CampaignStatus } from '../../store/catalogue/status.js';
import { holdsFiles, removeRunFiles } from '../../store/tables/files.js';
import type { RunOptions } from '../options.js';
import { nameOf, type Subject } from '../submission.js';
import { findFaults } from './health.js';
import { ClusterLink } from './link.js';
import { resultOf } from './outcome.js';
import { fetchFiles, remoteDesk } from './remote-desk.js';
import { submit } from './submit.js';

const LOOK_EVERY_MS = 500;
const LOOKS_PER_CHECK = 4;

/** The campaign goes on without this client. No status is known until a coordinator takes it up. */
export interface Detached {
  status?: CampaignStatus;
  files?: undefined;
}

export async function runOnCluster(
  subject: Subject,
  options: RunOptions,
): Promise<RunResult | Detached> {
  const name = nameOf(subject);
  const link = await ClusterLink.open();
  const finished = new AbortController();
  const signal = AbortSignal.any([finished.signal, ...(options.signal ? [options.signal] : [])]);
  try {
    const { handle, runId } = await submit(link, subject, options);
    const accompany = options.detach ? detachFrom : follow;
    const outcome = await Promise.race([
      resultOf<RunResult>(link, handle, signal),
      accompany(link, name, runId, { ...options, signal }),
    ]);
    if (outcome.files !== undefined) {
      await bringFilesHere(link, name, outcome, options);
    }
    return outcome;
  } catch (error) {
    if (options.signal?.aborted) {
      throw new Interruption(
        `Campaign "${name}" goes on in the cluster. Stop it with "rvesweep cancel ${name} --cluster".`,
      );
    }
    throw error;
  } finally {
    finished.abort();
    await link.close();
  }
}

/** Passes on progress and faults until the signal ends it. */
async function follow(
  link: ClusterLink,
  name: string,
  runId: string,
  options: RunOptions,
): Promise<never> {
  const { signal, onProgress } = options;
  const tellFaults = faultTeller(link, name, options);
  let lastId = '';
  for (let look = 0; ; look++) {
    const news = await link.progress.latest('status', name);
    signal?.throwIfAborted();
    if (news?.value.run === runId && news.id !== lastId) {
      onProgress?.(news.value);
      lastId = news.id;
    }
    if (look % LOOKS_PER_CHECK === 0) {
      await tellFaults();
    }
    await sleep(LOOK_EVERY_MS, undefined, { signal });
  }
}

/** Waits until the coordinator has taken the run up, so that a refusal or a fault is still seen. */
async function detachFrom(
  link: ClusterLink,
  name: string,
  runId: string,
  options: RunOptions,
): Promise<Detached> {
  const tellFaults = faultTeller(link, name, options);
  await tellFaults();
  while (await link.rollCall.find('coordinator')) {
    const status = await remoteDesk(link).status(name).catch(ignoreUnknownName);
    if (status?.run === runId) {
      return { status };
    }
    await tellFaults();
    await sleep(LOOK_EVERY_MS, undefined, { signal: options.signal });
  }
  return {};
}

function ignoreUnknownName(error: unknown): undefined {
  if (!(error instanceof InputError)) {
    throw error;
  }
}

/** Returns a check that tells each fault once, and again if it comes back. */
function faultTeller(link: ClusterLink, name: string, { signal, onNotice }: RunOptions) {
  let told = new Set<string>();
  return async () => {
    const faults = await findFaults(link, name);
    signal?.throwIfAborted();
    for (const fault of faults.filter((fault) => !told.has(fault))) {
      onNotice?.(fault);
    }
    told = new Set(faults);
  };
}

/** A client that shares the coordinator's disk has the files already. */
async function bringFilesHere(
  link: ClusterLink,
  name: string,
  { files }: RunResult,
  options: RunOptions,
) {
  const folder = join(locateStore(options.store).folder, name);
  if (!(await holdsFiles(folder, files))) {
    await fetchFiles(link, folder, 'fetchRunFiles', name, files);
    await removeRunFiles(folder, files);
  }
}
