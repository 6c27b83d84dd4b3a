import { type ObjectStore, Objm } from '@nats-io/obj';
import { type NatsConnection, nanos } from '@nats-io/transport-node';
import { messageOf, OperationError } from '#errors';
import { type Artefacts, withChecksums } from './artefacts.js';

/** Objects expire, which clears what a killed process left behind. */
const MAX_AGE_MS = 7 * 24 * 3600 * 1000;

/** A transfer whose server dies midway would otherwise wait for ever. */
const TRANSFER_LIMIT_MS = 120_000;

/** Artefacts in a bucket of the NATS object store, which is made again if the server lost it. */
export function natsArtefacts(connection: NatsConnection, bucketName: string): Artefacts {
  let opened: Promise<ObjectStore> | undefined;

  async function withBucket<Result>(use: (bucket: ObjectStore) => Promise<Result>) {
    let timer: NodeJS.Timeout | undefined;
    const limit = new Promise<never>((_, reject) => {
      timer = setTimeout(() => reject(new Error('the transfer stalled')), TRANSFER_LIMIT_MS);
    });
    try {
      opened ??= new Objm(connection).create(bucketName, { ttl: nanos(MAX_AGE_MS) });
      return await Promise.race([opened.then(use), limit]);
    } catch (error) {
      opened = undefined;
      const advice = 'Check that NATS runs, with JetStream (-js) and free disk space.';
      throw new OperationError(`The NATS object store failed: ${messageOf(error)}. ${advice}`);
    } finally {
      clearTimeout(timer);
    }
  }

  const has = async (bucket: ObjectStore, name: string) => {
    const info = await bucket.info(name);
    return info !== null && !info.deleted;
  };

  return withChecksums({
    async put(name, content) {
      await withBucket((bucket) => bucket.putBlob({ name }, content));
    },
    get: (name) =>
      withBucket(async (bucket) => (await bucket.getBlob(name)) ?? undefined).catch(emptyIfDamaged),
    has: (name) => withBucket((bucket) => has(bucket, name)),
    remove: (name) =>
      withBucket(async (bucket) => {
        if (await has(bucket, name)) {
          await bucket.delete(name);
        }
      }),
    names: () => withBucket(async (bucket) => (await bucket.list()).map(({ name }) => name)),
  });
}

/** An object with wrong or lost chunks comes back empty, so that our own checksum drops it. */
function emptyIfDamaged(error: unknown): Uint8Array {
  if (/digest|transfer stalled/i.test(messageOf(error))) {
    return new Uint8Array();
  }
  throw error;
}
