// The files of a campaign's folder.

import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, rm, rmdir } from 'node:fs/promises';
import { join } from 'node:path';

const TABLE_NAMES = [
  'samples',
  'summary',
  'histogram',
  'curves',
  'curves-summary',
  'layers',
  'convergence',
  'particles',
] as const;

export type TableName = (typeof TABLE_NAMES)[number];

export const REPORT_FILE = 'report.html';

export interface WrittenFile {
  name: string;
  /** SHA-256, by which a client knows whether it has the file already. */
  digest: string;
}

export async function fileDigest(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) {
    hash.update(chunk);
  }
  return hash.digest('hex');
}

/** Whether the folder has all these files, with the same content. */
export async function hasFiles(folder: string, files: WrittenFile[]): Promise<boolean> {
  const digests = files.map(({ name }) => fileDigest(join(folder, name)).catch(() => undefined));
  return (await Promise.all(digests)).every((digest, index) => digest === files[index].digest);
}

const RUN_FILES = new Set([
  REPORT_FILE,
  ...TABLE_NAMES.filter((table) => table !== 'particles').flatMap((table) => [
    `${table}.parquet`,
    `${table}.arrow`,
  ]),
]);

/** Removes what earlier runs wrote, but for `kept`. Files that the user put there stay. */
export async function removeRunFiles(folder: string, kept: WrittenFile[] = []): Promise<void> {
  const keptNames = new Set(kept.map(({ name }) => name));
  for (const name of await readdir(folder).catch(() => [])) {
    const isOurs = RUN_FILES.has(name) || /^\..*\.partial$/.test(name);
    if (isOurs && !keptNames.has(name)) {
      await rm(join(folder, name), { force: true });
    }
  }
  // Succeeds only if nothing is left.
  await rmdir(folder).catch(() => {});
}
