import { existsSync } from 'node:fs';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { writeWhole } from '#formats/pending-file';
import { type Artefacts, withChecksums } from './artefacts.js';

export function folderArtefacts(storeFolder: string): Artefacts {
  const folder = join(storeFolder, '.artefacts');
  return withChecksums({
    put: async (name, content) => writeWhole(join(folder, name), [content]),
    get: (name) => readFile(join(folder, name)).catch(() => undefined),
    has: async (name) => existsSync(join(folder, name)),
    remove: (name) => rm(join(folder, name), { force: true }),
    names: () => readdir(folder).catch(() => []),
  });
}
