// Pausing and cancelling, on either engine. Each returns once the campaign has complied.

import { setTimeout as sleep } from 'node:timers/promises';
import { campaignWorkflowId, PAUSE_SIGNAL } from '../../workflows/names.js';
import { OperationError, Refusal } from '../errors.js';
import type { RunState } from '../store/catalogue/campaigns.js';
import type { CampaignStatus } from '../store/catalogue/status.js';
import type { Campaigns } from './campaigns.js';

type Request = 'pause' | 'resume' | 'cancel';

const STATE_AFTER: Record<Request, RunState> = {
  pause: 'paused',
  resume: 'running',
  cancel: 'cancelled',
};
const COMPLY_WITHIN_MS = 30_000;

/** `resume` here is for a run that is alive. One that is not has to be run anew. */
export async function control(
  campaigns: Campaigns,
  name: string,
  request: Request,
): Promise<CampaignStatus> {
  const desk = await campaigns.desk();
  let status = await desk.status(name);
  const hasEnded = ['done', 'failed', 'cancelled'].includes(status.state);
  if (hasEnded && status.state !== STATE_AFTER[request]) {
    throw new Refusal(`Campaign "${name}" is ${status.state}, so there is nothing to ${request}.`);
  }
  const isSignalled =
    !hasEnded && status.engine === 'cluster' && (await tellWorkflow(campaigns, status, request));
  if (!isSignalled || status.holder === null) {
    await desk.ask(name, request);
  }
  const deadline = Date.now() + COMPLY_WITHIN_MS;
  for (;;) {
    status = await desk.status(name);
    if (status.state === STATE_AFTER[request] || status.holder === null) {
      return status;
    }
    if (Date.now() > deadline) {
      throw new OperationError(
        `Campaign "${name}" was asked to ${request}, but ${status.holder} has not done so yet.`,
      );
    }
    await sleep(200);
  }
}

/** Says whether there was a workflow to tell. */
async function tellWorkflow(
  campaigns: Campaigns,
  { name, holder }: CampaignStatus,
  request: Request,
) {
  const { WorkflowNotFoundError } = await import('@temporalio/client');
  try {
    const handle = (await campaigns.cluster()).client.workflow.getHandle(campaignWorkflowId(name));
    await (request === 'cancel'
      ? handle.cancel()
      : handle.signal(PAUSE_SIGNAL, request === 'pause'));
    return (await handle.describe()).status.name === 'RUNNING' || request !== 'cancel';
  } catch (error) {
    // With the cluster gone, the catalogue alone can cancel: a workflow that wakes up then stops.
    if (error instanceof WorkflowNotFoundError || (request === 'cancel' && holder === null)) {
      return false;
    }
    throw error;
  }
}
