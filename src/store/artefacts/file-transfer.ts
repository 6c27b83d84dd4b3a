// Files from the coordinator's disk to a client's, in parts, so that neither holds one whole.

import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename, join } from 'node:path';
import { OperationError } from '#errors';
import { PendingFile } from '#formats/pending-file';
import type { WrittenFile } from '../run-files.js';
import type { Artefacts } from './artefacts.js';

const PART_BYTES = 8 * 2 ** 20;

export interface SentFile extends WrittenFile {
  /** The artefacts that hold its content, in order. */
  parts: string[];
}

export async function sendFiles(artefacts: Artefacts, folder: string, files: WrittenFile[]) {
  const sent: SentFile[] = [];
  for (const name of files.map((file) => basename(file.name))) {
    const parts: string[] = [];
    const hash = createHash('sha256');
    const stream = createReadStream(join(folder, name), { highWaterMark: PART_BYTES });
    for await (const content of stream) {
      // Not under the campaign's name: its end must not clear an export that is on its way.
      const part = `export-${randomUUID()}`;
      await artefacts.put(part, content);
      parts.push(part);
      hash.update(content);
    }
    sent.push({ name, digest: hash.digest('hex'), parts });
  }
  return sent;
}

export async function receiveFiles(artefacts: Artefacts, folder: string, files: SentFile[]) {
  for (const { name, parts } of files) {
    const file = new PendingFile(join(folder, basename(name)));
    try {
      for (const part of parts) {
        const content = await artefacts.get(part);
        if (content === undefined) {
          throw new OperationError(
            `A part of ${name} was lost on its way through NATS. Export again.`,
          );
        }
        file.write(content);
        await artefacts.remove(part);
      }
      file.flush();
      file.commit();
    } finally {
      file.discard();
    }
  }
}
