// The coordinator exports on a thread, so that its workflows and heartbeats never wait for one.

import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import type { ExportRequest } from '#activities/export';
import { InputError, messageOf, OperationError } from '#errors';
import { type StoreLocation, withDatabase } from '#store/catalogue/database';
import type { WrittenFile } from '#store/run-files';

type Reply = { files: WrittenFile[] } | { message: string; isBadInput: boolean };

export function exportOnThread(
  location: StoreLocation,
  request: ExportRequest,
): Promise<WrittenFile[]> {
  return new Promise((resolve, reject) => {
    const thread = new Worker(new URL(import.meta.url), { workerData: { location, request } });
    thread.once('error', reject);
    thread.once('exit', () => reject(new OperationError('The export ended without a result.')));
    thread.once('message', (reply: Reply) => {
      if ('files' in reply) {
        resolve(reply.files);
      } else {
        const Kind = reply.isBadInput ? InputError : OperationError;
        reject(new Kind(reply.message));
      }
    });
  });
}

if (!isMainThread && workerData?.request) {
  const { exportCampaign } = await import('#activities/export');
  const reply: Reply = await withDatabase(workerData.location, (db) =>
    exportCampaign(db, workerData.request),
  ).then(
    (files) => ({ files }),
    (error) => ({ message: messageOf(error), isBadInput: error instanceof InputError }),
  );
  parentPort?.postMessage(reply);
}
