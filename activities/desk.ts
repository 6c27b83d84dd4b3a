import { join } from 'node:path';
import { removeArtefactsOf } from '../src/store/artefacts/artefacts.js';
import {
  campaignNames,
  definitionOf,
  deleteCampaign,
  refuseIfHeld,
  requireCampaign,
} from '../src/store/catalogue/campaigns.js';
import { isHeld } from '../src/store/catalogue/holder.js';
import { type CampaignStatus, readStatus } from '../src/store/catalogue/status.js';
import { removeRunFiles } from '../src/store/tables/files.js';
import type { Services } from './catalogue.js';

/** What commands ask of a catalogue outside a run, directly or through a coordinator. */
export interface Desk {
  list(): Promise<CampaignStatus[]>;
  status(name: string): Promise<CampaignStatus>;
  /** The campaign file as it was last run. */
  document(name: string): Promise<Record<string, unknown>>;
  /** Passes the request to the run on one machine, or changes the state if no such run is alive. */
  ask(name: string, request: 'pause' | 'resume' | 'cancel'): Promise<void>;
  remove(name: string): Promise<void>;
}

export function createDesk(services: Pick<Services, 'db' | 'artefacts' | 'folder'>): Desk {
  const { db, artefacts, folder } = services;
  const status = async (name: string) => readStatus(db, await requireCampaign(db, name));

  return {
    status,
    list: async () => Promise.all((await campaignNames(db)).map(status)),
    document: async (name) => definitionOf(await requireCampaign(db, name)).document,

    async ask(name, request) {
      const record = await requireCampaign(db, name);
      const where = { name, run: record.run, state: { not: 'done' } };
      if (isHeld(record) && record.engine === 'embedded') {
        await db.campaign.updateMany({
          where,
          data: { request: request === 'resume' ? null : request },
        });
      } else if (request === 'pause') {
        await db.campaign.updateMany({ where, data: { state: 'paused', aliveAt: 0 } });
      } else if (request === 'cancel') {
        await db.campaign.updateMany({ where, data: { state: 'cancelled' } });
        await removeArtefactsOf(artefacts, name);
      }
    },

    async remove(name) {
      refuseIfHeld(await requireCampaign(db, name));
      await removeArtefactsOf(artefacts, name);
      await deleteCampaign(db, name);
      await removeRunFiles(join(folder, name));
    },
  };
}
