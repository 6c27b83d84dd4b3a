import { join } from 'node:path';
import { removeArtefactsOf } from '#store/artefacts/artefacts';
import {
  campaignNames,
  definitionOf,
  deleteCampaign,
  leaveRequest,
  refuseIfLeased,
  requireCampaign,
  stopOrphanedRun,
} from '#store/catalogue/campaigns';
import { isLeased } from '#store/catalogue/lease';
import { statusOf } from '#store/catalogue/status';
import { removeRunFiles } from '#store/run-files';
import type { CampaignAdmin } from './contract.js';
import type { Services } from './services.js';

type AdminServices = Pick<Services, 'db' | 'artefacts' | 'folder'>;

export function createAdmin({ db, artefacts, folder }: AdminServices): CampaignAdmin {
  const status = (name: string) => statusOf(db, name);

  return {
    status,
    list: async () => Promise.all((await campaignNames(db)).map(status)),
    document: async (name) => definitionOf(await requireCampaign(db, name)).document,

    async request(name, request) {
      const record = await requireCampaign(db, name);
      if (isLeased(record) && record.engine === 'embedded') {
        await leaveRequest(db, record, request === 'resume' ? null : request);
      } else if (request !== 'resume') {
        await stopOrphanedRun(db, record, request);
        if (request === 'cancel') {
          await removeArtefactsOf(artefacts, name);
        }
      }
    },

    async remove(name) {
      refuseIfLeased(await requireCampaign(db, name));
      await removeArtefactsOf(artefacts, name);
      await deleteCampaign(db, name);
      await removeRunFiles(join(folder, name));
    },
  };
}
