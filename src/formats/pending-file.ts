import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { messageOf, OperationError } from '#errors';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this system allows',
  EACCES: 'permission is denied',
  EROFS: 'the file system is read-only',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
};

/** An atomic write: a temporary file, renamed once whole, so that no reader meets half of it. */
export class PendingFile {
  private readonly temporary: string;
  private descriptor: number | undefined;

  constructor(private readonly path: string) {
    this.temporary = join(dirname(path), `.${randomUUID()}.partial`);
    this.descriptor = this.attempt(() => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(this.temporary, 'wx');
    });
  }

  write(chunk: string | Uint8Array): void {
    const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
    for (let written = 0; written < bytes.length; ) {
      written += this.attempt(() => writeSync(this.descriptor as number, bytes, written));
    }
  }

  /** Some file systems report a full disk only here. */
  flush(): void {
    this.attempt(() => fsyncSync(this.descriptor as number));
  }

  /** Replaces whatever had the name. */
  commit(): void {
    this.attempt(() => {
      this.close();
      renameSync(this.temporary, this.path);
    });
  }

  /** Does nothing after `commit`. */
  discard(): void {
    this.close();
    rmSync(this.temporary, { force: true });
  }

  private close(): void {
    const descriptor = this.descriptor;
    this.descriptor = undefined;
    if (descriptor !== undefined) {
      closeSync(descriptor);
    }
  }

  private attempt<Result>(operation: () => Result): Result {
    try {
      return operation();
    } catch (error) {
      const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
      throw new OperationError(`Cannot write ${this.path}: ${cause}.`, { cause: error });
    }
  }
}

/** Writes all the chunks or, on any error, leaves `path` as it was. */
export function writeWhole(path: string, chunks: Iterable<string | Uint8Array>): void {
  const file = new PendingFile(path);
  try {
    for (const chunk of chunks) {
      file.write(chunk);
    }
    file.flush();
    file.commit();
  } finally {
    file.discard();
  }
}

const CHUNK_LENGTH = 1 << 16;

/** As `writeWhole`, for lines of text without their endings. */
export function writeLines(path: string, lines: Iterable<string>): void {
  writeWhole(path, joinIntoChunks(lines));
}

function* joinIntoChunks(lines: Iterable<string>): Generator<string> {
  let chunk = '';
  for (const line of lines) {
    chunk += `${line}\n`;
    if (chunk.length >= CHUNK_LENGTH) {
      yield chunk;
      chunk = '';
    }
  }
  yield chunk;
}
