import { randomUUID } from 'node:crypto';
import type { DeskRequest, Parcel } from '../../../activities/contract.js';
import type { Desk } from '../../../activities/desk.js';
import { COORDINATOR_QUEUE } from '../../../workflows/names.js';
import { OperationError } from '../../errors.js';
import { discardParcel, unwrap } from '../../store/artefacts/parcels.js';
import { receiveFiles, type ShippedFile } from '../../store/artefacts/shipping.js';
import type { WrittenFile } from '../../store/tables/files.js';
import { NO_COORDINATOR } from './health.js';
import type { ClusterLink } from './link.js';
import { resultOf } from './outcome.js';

/** An export can take long, so a question has no time limit while a coordinator is heard from. */
const SILENCE_LIMIT_S = 20;

/** The coordinator's desk, for a client that has no catalogue. */
export function remoteDesk(link: ClusterLink): Desk {
  return {
    list: () => askCoordinator(link, 'list'),
    status: (name) => askCoordinator(link, 'status', name),
    document: (name) => askCoordinator(link, 'document', name),
    ask: (name, request) => askCoordinator(link, 'ask', name, request),
    remove: (name) => askCoordinator(link, 'remove', name),
  };
}

/** Has the coordinator ship files, and puts them in `folder`. */
export async function fetchFiles(
  link: ClusterLink,
  folder: string,
  method: 'fetchExport' | 'fetchRunFiles',
  ...args: unknown[]
): Promise<WrittenFile[]> {
  const files = await askCoordinator<ShippedFile[]>(link, method, ...args);
  await receiveFiles(link.artefacts, folder, files);
  return files.map(({ name, digest }) => ({ name, digest }));
}

async function askCoordinator<Value>(
  link: ClusterLink,
  method: DeskRequest['method'],
  ...args: unknown[]
) {
  if ((await link.rollCall.find('coordinator')) === undefined) {
    throw new OperationError(NO_COORDINATOR);
  }
  const handle = await link.client.workflow.start('request', {
    args: [{ method, args } satisfies DeskRequest],
    taskQueue: COORDINATOR_QUEUE,
    workflowId: `rvesweep-request/${randomUUID()}`,
    workflowExecutionTimeout: '1 day',
  });
  const giveUp = new AbortController();
  let silentSeconds = 0;
  const watchdog = setInterval(() => {
    silentSeconds = link.rollCall.members('coordinator').length > 0 ? 0 : silentSeconds + 1;
    if (silentSeconds > SILENCE_LIMIT_S) {
      giveUp.abort(new OperationError(NO_COORDINATOR));
    }
  }, 1_000);
  try {
    const parcel = await resultOf<Parcel>(link, handle, giveUp.signal);
    const answer = await unwrap<{ value: Value }>(link.artefacts, parcel);
    if (answer === undefined) {
      throw new OperationError(
        "The coordinator's answer was lost on its way through NATS. Try again.",
      );
    }
    await discardParcel(link.artefacts, parcel);
    return answer.value;
  } catch (error) {
    // A request to delete must not be carried out later, after the user was told that it failed.
    await handle.terminate().catch(() => {});
    throw error;
  } finally {
    clearInterval(watchdog);
  }
}
