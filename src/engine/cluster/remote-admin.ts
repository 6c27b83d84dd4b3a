import { randomUUID } from 'node:crypto';
import type { AdminRequest, CampaignAdmin, PayloadRef } from '#activities/contract';
import { OperationError } from '#errors';
import { receiveFiles, type SentFile } from '#store/artefacts/file-transfer';
import { discardPayload, loadPayload } from '#store/artefacts/payloads';
import type { WrittenFile } from '#store/run-files';
import { COORDINATOR_QUEUE } from '#workflows/names';
import { type ClusterLink, NO_COORDINATOR } from './link.js';

/** An export can take long, so a request fails only after this long without any coordinator. */
const SILENCE_LIMIT_S = 20;

/** Calls the coordinator's `CampaignAdmin`, each time through a `request` workflow. */
export function remoteAdmin(link: ClusterLink): CampaignAdmin {
  return {
    list: () => callCoordinator(link, 'list'),
    status: (name) => callCoordinator(link, 'status', name),
    document: (name) => callCoordinator(link, 'document', name),
    request: (name, request) => callCoordinator(link, 'ask', name, request),
    remove: (name) => callCoordinator(link, 'remove', name),
  };
}

/** Has the coordinator send files, and puts them in `folder`. */
export async function fetchFiles(
  link: ClusterLink,
  folder: string,
  method: 'fetchExport' | 'fetchRunFiles',
  ...args: unknown[]
): Promise<WrittenFile[]> {
  const files = await callCoordinator<SentFile[]>(link, method, ...args);
  await receiveFiles(link.artefacts, folder, files);
  return files.map(({ name, digest }) => ({ name, digest }));
}

async function callCoordinator<Value>(
  link: ClusterLink,
  method: AdminRequest['method'],
  ...args: unknown[]
) {
  if ((await link.discovery.find('coordinator')) === undefined) {
    throw new OperationError(NO_COORDINATOR);
  }
  const handle = await link.client.workflow.start('request', {
    args: [{ method, args } satisfies AdminRequest],
    taskQueue: COORDINATOR_QUEUE,
    workflowId: `rvesweep-request/${randomUUID()}`,
    workflowExecutionTimeout: '1 day',
  });
  const giveUp = new AbortController();
  let silentSeconds = 0;
  const watchdog = setInterval(() => {
    silentSeconds = link.discovery.instances('coordinator').length > 0 ? 0 : silentSeconds + 1;
    if (silentSeconds > SILENCE_LIMIT_S) {
      giveUp.abort(new OperationError(NO_COORDINATOR));
    }
  }, 1_000);
  try {
    const ref = await link.resultOf<PayloadRef>(handle, giveUp.signal);
    const answer = await loadPayload<{ value: Value }>(link.artefacts, ref);
    if (answer === undefined) {
      throw new OperationError(
        "The coordinator's answer was lost on its way through NATS. Try again.",
      );
    }
    await discardPayload(link.artefacts, ref);
    return answer.value;
  } catch (error) {
    // A request to delete must not be carried out later, after the user was told that it failed.
    await handle.terminate().catch(() => {});
    throw error;
  } finally {
    clearInterval(watchdog);
  }
}
