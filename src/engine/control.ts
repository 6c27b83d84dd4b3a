// Pauses, resumes or cancels a campaign on either engine, and waits until it has done so.

import { setTimeout as sleep } from 'node:timers/promises';
import type { ControlRequest } from '#activities/contract';
import { OperationError, Refusal } from '#errors';
import type { RunState } from '#store/catalogue/campaigns';
import type { CampaignStatus } from '#store/catalogue/status';
import { campaignWorkflowId, PAUSE_SIGNAL } from '#workflows/names';
import type { StoreClient } from './store-client.js';

const STATE_AFTER: Record<ControlRequest, RunState> = {
  pause: 'paused',
  resume: 'running',
  cancel: 'cancelled',
};
const TIMEOUT_MS = 30_000;

/** `resume` needs a run that is alive. Any other campaign has to be run again. */
export async function control(
  client: StoreClient,
  name: string,
  request: ControlRequest,
): Promise<CampaignStatus> {
  const admin = await client.admin();
  let status = await admin.status(name);
  const hasEnded = ['done', 'failed', 'cancelled'].includes(status.state);
  if (hasEnded && status.state !== STATE_AFTER[request]) {
    throw new Refusal(`Campaign "${name}" is ${status.state}, so there is nothing to ${request}.`);
  }
  const isSignalled =
    !hasEnded && status.engine === 'cluster' && (await signalWorkflow(client, status, request));
  if (!isSignalled || status.holder === null) {
    await admin.request(name, request);
  }
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    status = await admin.status(name);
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

/** Returns whether there was a workflow to signal or cancel. */
async function signalWorkflow(
  client: StoreClient,
  { name, holder }: CampaignStatus,
  request: ControlRequest,
) {
  const { WorkflowNotFoundError } = await import('@temporalio/client');
  try {
    const handle = (await client.cluster()).client.workflow.getHandle(campaignWorkflowId(name));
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
