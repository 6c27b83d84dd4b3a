// A client's side of a run on a cluster: submit, follow, and fetch the files.

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { WorkflowExecutionAlreadyStartedError } from '@temporalio/client';
import type { RunResult } from '#activities/contract';
import { describeChanges } from '#campaign/changes';
import { InputError, Interruption, Refusal } from '#errors';
import { sourceOf } from '#sample/sources/registry';
import { digestOf } from '#spec/digest';
import type { Campaign, Point } from '#spec/point';
import { discardPayload } from '#store/artefacts/payloads';
import { locateStore } from '#store/catalogue/database';
import type { CampaignStatus } from '#store/catalogue/status';
import { hasFiles, removeRunFiles } from '#store/run-files';
import { COORDINATOR_QUEUE, campaignWorkflowId, PAUSE_SIGNAL } from '#workflows/names';
import type { RunOptions } from '../options.js';
import { type CampaignOrName, nameOf, prepareSubmission } from '../submission.js';
import { ClusterLink } from './link.js';
import { fetchFiles, remoteAdmin } from './remote-admin.js';

const POLL_EVERY_MS = 500;
const POLLS_PER_FAULT_CHECK = 4;

/** The campaign goes on without this client. It has no status until a coordinator begins it. */
interface Detached {
  status?: CampaignStatus;
  files?: undefined;
}

export async function runOnCluster(
  campaign: CampaignOrName,
  options: RunOptions,
): Promise<RunResult | Detached> {
  const name = nameOf(campaign);
  const link = await ClusterLink.open();
  const finished = new AbortController();
  const signal = AbortSignal.any([finished.signal, ...(options.signal ? [options.signal] : [])]);
  try {
    const { handle, runId } = await submit(link, campaign, options);
    const watch = options.detach ? waitUntilBegun : follow;
    const outcome = await Promise.race([
      link.resultOf<RunResult>(handle, signal),
      watch(link, name, runId, { ...options, signal }),
    ]);
    const { files } = outcome;
    const folder = join(locateStore(options.store).folder, name);
    // A client that shares the coordinator's disk has the files already.
    if (files !== undefined && !(await hasFiles(folder, files))) {
      await fetchFiles(link, folder, 'fetchRunFiles', name, files);
      await removeRunFiles(folder, files);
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

/** Starts the campaign's workflow or, if it is running, attaches to it and ends any pause. */
async function submit(link: ClusterLink, campaign: CampaignOrName, options: RunOptions) {
  const submission = await prepareSubmission(campaign, 'cluster', link.artefacts, options);
  const { name, runId } = submission;
  const workflowId = campaignWorkflowId(name);
  const digest = typeof campaign === 'string' ? null : contentDigest(campaign);
  try {
    const handle = await link.client.workflow.start('campaign', {
      args: [{ submission }],
      taskQueue: COORDINATOR_QUEUE,
      workflowId,
      memo: { runId, digest },
    });
    return { handle, runId };
  } catch (error) {
    if (!(error instanceof WorkflowExecutionAlreadyStartedError)) {
      throw error;
    }
  }
  if (submission.campaign) {
    await discardPayload(link.artefacts, submission.campaign);
  }
  const handle = link.client.workflow.getHandle(workflowId);
  const { memo } = await handle.describe();
  if (typeof campaign !== 'string' && memo?.digest !== digest) {
    await refuseIfChanged(link, campaign, memo?.digest === null);
  }
  // It may have ended this very moment, and then its result is all that is needed.
  await handle.signal(PAUSE_SIGNAL, false).catch(() => {});
  options.onNotice?.(`Campaign "${name}" is already on the cluster: attached to it.`);
  return { handle, runId: memo?.runId as string };
}

/** An attached file counts by its key, since its path differs on each machine that submits. */
function contentDigest({ points }: Campaign): string {
  const pointDigest = (point: Point) => {
    const source = sourceOf(point);
    return digestOf({ ...point, ...(source.attachment && source.key(point)) });
  };
  return digestOf(points.map(pointDigest));
}

/** A workflow that was resumed by name has no digest, so only the stored document can tell. */
async function refuseIfChanged(link: ClusterLink, campaign: Campaign, wasResumed: boolean) {
  const { name, document } = campaign;
  const changes = describeChanges(await remoteAdmin(link).document(name), document);
  if (changes.length === 0 && wasResumed) {
    return;
  }
  const lines = changes.length > 0 ? changes : ['a file that it names has changed'];
  throw new Refusal(
    [
      `Campaign "${name}" is on the cluster in another version:`,
      ...lines.map((change) => `  ${change}`),
      `Let it finish, or stop it with "rvesweep cancel ${name}". Either way its results are kept and reused.`,
    ].join('\n'),
  );
}

/** Passes on progress and faults until the signal ends it. */
async function follow(
  link: ClusterLink,
  name: string,
  runId: string,
  options: RunOptions,
): Promise<never> {
  const { signal, onProgress } = options;
  const notifyFaults = faultNotifier(link, name, options);
  let lastId = '';
  for (let poll = 0; ; poll++) {
    const latest = await link.progress.latest('status', name);
    signal?.throwIfAborted();
    if (latest?.value.run === runId && latest.id !== lastId) {
      onProgress?.(latest.value);
      lastId = latest.id;
    }
    if (poll % POLLS_PER_FAULT_CHECK === 0) {
      await notifyFaults();
    }
    await sleep(POLL_EVERY_MS, undefined, { signal });
  }
}

/** Waits until the coordinator has begun the run, so that a detaching client sees a refusal. */
async function waitUntilBegun(
  link: ClusterLink,
  name: string,
  runId: string,
  options: RunOptions,
): Promise<Detached> {
  const notifyFaults = faultNotifier(link, name, options);
  await notifyFaults();
  while (await link.discovery.find('coordinator')) {
    const status = await remoteAdmin(link).status(name).catch(ignoreUnknownName);
    if (status?.run === runId) {
      return { status };
    }
    await notifyFaults();
    await sleep(POLL_EVERY_MS, undefined, { signal: options.signal });
  }
  return {};
}

function ignoreUnknownName(error: unknown): undefined {
  if (!(error instanceof InputError)) {
    throw error;
  }
}

/** Returns a check that notifies of each fault once, and again if it comes back. */
function faultNotifier(link: ClusterLink, name: string, { signal, onNotice }: RunOptions) {
  let notified = new Set<string>();
  return async () => {
    const faults = await link.findFaults(name);
    signal?.throwIfAborted();
    for (const fault of faults.filter((fault) => !notified.has(fault))) {
      onNotice?.(fault);
    }
    notified = new Set(faults);
  };
}
