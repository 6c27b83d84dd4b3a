import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../src/errors.js';
import { wrap } from '../src/store/artefacts/parcels.js';
import { sendFiles } from '../src/store/artefacts/shipping.js';
import { requireCampaign } from '../src/store/catalogue/campaigns.js';
import { holdsFiles, type WrittenFile } from '../src/store/tables/files.js';
import type { Services } from './catalogue.js';
import type { DeskActivities } from './contract.js';
import { createDesk } from './desk.js';
import { type ExportChoice, RUN_OUTPUT } from './export.js';

/** Serves the desk, and files, to clients that have no access to the catalogue or its disk. */
export function createDeskActivities(services: Services): DeskActivities {
  const { db, artefacts } = services;

  async function fetchExport(name: string, { formats, particles, report }: ExportChoice) {
    const folder = join(services.folder, '.exports', randomUUID());
    try {
      const files = await services.exportCampaign({ name, folder, formats, particles, report });
      return await sendFiles(
        artefacts,
        folder,
        files.map((file) => file.name),
      );
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  /** Of several coordinators, another one may have written the run's files. */
  async function fetchRunFiles(name: string, files: WrittenFile[]) {
    const folder = join(services.folder, (await requireCampaign(db, name)).name);
    if (await holdsFiles(folder, files)) {
      return sendFiles(
        artefacts,
        folder,
        files.map((file) => file.name),
      );
    }
    return fetchExport(name, RUN_OUTPUT);
  }

  const methods = { ...createDesk(services), fetchExport, fetchRunFiles };
  return {
    async answer({ method, args }) {
      if (!Object.hasOwn(methods, method)) {
        throw new Refusal(`The coordinator is too old to answer "${method}". Upgrade it.`);
      }
      const value = await (methods[method] as (...args: unknown[]) => Promise<unknown>)(...args);
      return wrap(artefacts, '', { value });
    },
  };
}
