import { WorkflowExecutionAlreadyStartedError, type WorkflowHandle } from '@temporalio/client';
import { COORDINATOR_QUEUE, campaignWorkflowId, PAUSE_SIGNAL } from '../../../workflows/names.js';
import type { Campaign } from '../../campaign/campaign.js';
import { describeChanges } from '../../campaign/changes.js';
import { digestOf, imageKey } from '../../campaign/keys.js';
import { Refusal } from '../../errors.js';
import { discardParcel } from '../../store/artefacts/parcels.js';
import type { RunOptions } from '../options.js';
import { prepareSubmission, type Subject } from '../submission.js';
import type { ClusterLink } from './link.js';
import { remoteDesk } from './remote-desk.js';

interface Submitted {
  handle: WorkflowHandle;
  runId: string;
}

/** Starts the campaign's workflow or, if it is running, attaches to it and ends any pause. */
export async function submit(
  link: ClusterLink,
  subject: Subject,
  options: RunOptions,
): Promise<Submitted> {
  const submission = await prepareSubmission(subject, 'cluster', link.artefacts, options);
  const { name, runId } = submission;
  const workflowId = campaignWorkflowId(name);
  const digest = typeof subject === 'string' ? null : contentDigest(subject);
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
    await discardParcel(link.artefacts, submission.campaign);
  }
  const handle = link.client.workflow.getHandle(workflowId);
  const { memo } = await handle.describe();
  if (typeof subject !== 'string' && memo?.digest !== digest) {
    await refuseIfChanged(link, subject, memo?.digest === null);
  }
  // It may have ended this very moment, and then its result is all that is needed.
  await handle.signal(PAUSE_SIGNAL, false).catch(() => {});
  options.onNotice?.(`Campaign "${name}" is already on the cluster: attached to it.`);
  return { handle, runId: memo?.runId as string };
}

/** Leaves out where an image lies, which differs between the machines that submit. */
function contentDigest({ points }: Campaign): string {
  return digestOf(
    points.map((point) => digestOf({ ...point, image: point.image && imageKey(point.image) })),
  );
}

/** A resumed workflow has no digest of a file, so only the stored document can tell. */
async function refuseIfChanged(
  link: ClusterLink,
  { name, document }: Campaign,
  wasResumed: boolean,
) {
  const changes = describeChanges(await remoteDesk(link).document(name), document);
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
