import { MessageChannel } from 'node:worker_threads';
import type { Artefacts } from '../../src/store/artefacts/artefacts.js';
import type { SolveRequest } from './thread.js';

/**
 * Runs `work` with a checkpoint whose saves go to the artefact `name`, always the latest first.
 * A checkpoint only saves time, so a failure to read or write one is passed over.
 */
export async function withCheckpoint<Result>(
  artefacts: Artefacts,
  name: string | undefined,
  work: (checkpoint: SolveRequest['checkpoint']) => Promise<Result>,
): Promise<Result> {
  if (name === undefined) {
    return work(undefined);
  }
  const restored = await artefacts.get(name).catch(() => undefined);
  const { port1: inbox, port2: port } = new MessageChannel();
  let latest: Uint8Array | undefined;
  let writing = Promise.resolve();
  inbox.on('message', (state: Uint8Array) => {
    latest = state;
    writing = writing.then(async () => {
      const unsaved = latest;
      latest = undefined;
      if (unsaved !== undefined) {
        await artefacts.put(name, unsaved).catch(() => {});
      }
    });
  });
  try {
    const result = await work({ restored, port });
    latest = undefined;
    await writing;
    return result;
  } finally {
    inbox.close();
  }
}
