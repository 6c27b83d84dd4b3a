import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { InputError } from '../../errors.js';
import { unreadable } from '../../formats/text/read-text.js';

/** The SHA-256 of a file, read once however many points name it. */
export class FileDigests {
  private readonly digests = new Map<string, string>();

  async of(path: string): Promise<string> {
    const digest = this.digests.get(path) ?? (await digestOfFile(path));
    this.digests.set(path, digest);
    return digest;
  }
}

async function digestOfFile(path: string): Promise<string> {
  const status = await stat(path).catch((error: unknown) => {
    throw unreadable(path, error);
  });
  if (!status.isFile()) {
    throw new InputError(`${path}: this is not a file`);
  }
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path)) {
      hash.update(chunk);
    }
  } catch (error) {
    throw unreadable(path, error);
  }
  return hash.digest('hex');
}
