import { join } from 'node:path';
import { Refusal } from '../src/errors.js';
import { type Artefacts, removeArtefactsOf } from '../src/store/artefacts/artefacts.js';
import { discardParcel, unwrap } from '../src/store/artefacts/parcels.js';
import { findCampaign, requireCampaign, setRunState } from '../src/store/catalogue/campaigns.js';
import type { Database } from '../src/store/catalogue/database.js';
import { type Engine, OPEN_STATES } from '../src/store/catalogue/holder.js';
import { recordResults } from '../src/store/catalogue/results.js';
import { recordBlocks } from '../src/store/catalogue/screenings.js';
import { readStatus } from '../src/store/catalogue/status.js';
import { removeRunFiles, type WrittenFile } from '../src/store/tables/files.js';
import { begin } from './begin.js';
import type { CatalogueActivities, Parcel, Run } from './contract.js';
import { type ExportRequest, RUN_OUTPUT } from './export.js';
import { findWork } from './find-work.js';
import type { Findings } from './findings.js';

export interface Services {
  db: Database;
  artefacts: Artefacts;
  engine: Engine;
  /** The store's folder, where each campaign's tables go. */
  folder: string;
  exportCampaign(request: ExportRequest): Promise<WrittenFile[]>;
  /** Told whenever a campaign's status may have changed. */
  onChange(name: string): void;
}

export function createCatalogueActivities(services: Services): CatalogueActivities {
  const { db, artefacts, onChange } = services;
  // What cannot be removed now is removed when the campaign next ends, or expires.
  const tidy = (removal: Promise<void>) => removal.catch(() => {});

  return {
    async begin(submission) {
      const run = await begin(services, submission);
      onChange(run.name);
      return run;
    },

    async findWork(run, group) {
      await refuseIfSuperseded(db, run, OPEN_STATES);
      const tasks = await findWork(services, run, group);
      onChange(run.name);
      return tasks;
    },

    async record(run, parcels) {
      const findings = await openParcels(artefacts, parcels);
      const results = findings.flatMap((found) => found.results ?? []);
      const blocks = findings.flatMap((found) => found.blocks ?? []);
      await recordResults(db, run.id, results);
      await recordBlocks(db, blocks);
      onChange(run.name);
      await Promise.all([
        ...parcels.map((parcel) => tidy(discardParcel(artefacts, parcel))),
        ...findings.map(({ spent }) => spent && tidy(artefacts.remove(spent))),
      ]);
      return results.length + blocks.length;
    },

    discard: (artefact) => tidy(artefacts.remove(artefact)),

    async setState({ name, id }, state, reason) {
      await setRunState(db, id, state, reason);
      if (state === 'cancelled') {
        await tidy(removeArtefactsOf(artefacts, name));
      }
      onChange(name);
    },

    async finish(run) {
      await refuseIfSuperseded(db, run, [...OPEN_STATES, 'done']);
      const folder = join(services.folder, run.name);
      const files = await services.exportCampaign({ name: run.name, folder, ...RUN_OUTPUT });
      await removeRunFiles(folder, files);
      await tidy(removeArtefactsOf(artefacts, run.name));
      await setRunState(db, run.id, 'done');
      onChange(run.name);
      return { files, status: await readStatus(db, await requireCampaign(db, run.name)) };
    },
  };
}

/** A lost parcel is passed over: the next round finds its samples missing. */
async function openParcels(artefacts: Artefacts, parcels: Parcel[]): Promise<Findings[]> {
  const opened = await Promise.all(parcels.map((parcel) => unwrap<Findings>(artefacts, parcel)));
  return opened.filter((findings) => findings !== undefined);
}

/** A run that was out of touch may find its campaign taken over, cancelled or deleted. */
async function refuseIfSuperseded(db: Database, run: Run, states: string[]): Promise<void> {
  const record = await findCampaign(db, run.name);
  if (record?.run !== run.id || !states.includes(record.state)) {
    throw new Refusal(`This run of "${run.name}" was taken over or ended by another command.`);
  }
}
