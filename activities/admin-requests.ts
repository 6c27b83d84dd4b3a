import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '#errors';
import { sendFiles } from '#store/artefacts/file-transfer';
import { storePayload } from '#store/artefacts/payloads';
import { requireCampaign } from '#store/catalogue/campaigns';
import { hasFiles, type WrittenFile } from '#store/run-files';
import { createAdmin } from './admin.js';
import type { AdminActivities } from './contract.js';
import { type ExportChoice, RUN_OUTPUT } from './export.js';
import type { Services } from './services.js';

/** Serves the `CampaignAdmin`, and files, to clients that have no catalogue. */
export function createAdminActivities(services: Services): AdminActivities {
  const { db, artefacts } = services;

  async function fetchExport(name: string, { formats, particles, report }: ExportChoice) {
    const folder = join(services.folder, '.exports', randomUUID());
    try {
      const files = await services.exportCampaign({ name, folder, formats, particles, report });
      return await sendFiles(artefacts, folder, files);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  /** Exports again if the run's files are not here: another coordinator may have written them. */
  async function fetchRunFiles(name: string, files: WrittenFile[]) {
    const folder = join(services.folder, (await requireCampaign(db, name)).name);
    if (await hasFiles(folder, files)) {
      return sendFiles(artefacts, folder, files);
    }
    return fetchExport(name, RUN_OUTPUT);
  }

  const { request, ...admin } = createAdmin(services);
  const methods = { ...admin, ask: request, fetchExport, fetchRunFiles };
  return {
    async answer({ method, args }) {
      if (!Object.hasOwn(methods, method)) {
        throw new Refusal(`The coordinator is too old to answer "${method}". Upgrade it.`);
      }
      const value = await (methods[method] as (...args: unknown[]) => Promise<unknown>)(...args);
      return storePayload(artefacts, '', { value });
    },
  };
}
