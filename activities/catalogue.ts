import { join } from 'node:path';
import { Refusal } from '#errors';
import { attachmentKey } from '#sample/keys';
import { artefactName, removeArtefactsOf } from '#store/artefacts/artefacts';
import { discardPayload, loadPayload } from '#store/artefacts/payloads';
import { findCampaign, setRunState } from '#store/catalogue/campaigns';
import type { Database } from '#store/catalogue/database';
import { OPEN_STATES } from '#store/catalogue/lease';
import { readAttachmentBytes } from '#store/catalogue/points';
import { recordResults } from '#store/catalogue/results';
import { recordBlocks } from '#store/catalogue/screenings';
import { statusOf } from '#store/catalogue/status';
import { removeRunFiles } from '#store/run-files';
import { begin } from './begin.js';
import type { CatalogueActivities, Run } from './contract.js';
import { RUN_OUTPUT } from './export.js';
import { findMissingWork, type MissingWork } from './planning/missing-work.js';
import { planRound } from './planning/tasks.js';
import type { Services } from './services.js';
import type { TaskOutput } from './task-output.js';

export function createCatalogueActivities(services: Services): CatalogueActivities {
  const { db, artefacts, onChange } = services;
  // What cannot be removed now is removed when the campaign next ends, or expires.
  const bestEffort = (removal: Promise<void>) => removal.catch(() => {});

  return {
    async begin(submission) {
      const run = await begin(services, submission);
      onChange(run.name);
      return run;
    },

    async findWork(run, group) {
      await refuseIfSuperseded(db, run, OPEN_STATES);
      const missing = await findMissingWork(db, run.id, group);
      await supplyAttachments(services, run, missing);
      onChange(run.name);
      return planRound(run, missing);
    },

    async record(run, refs) {
      const loaded = await Promise.all(refs.map((ref) => loadPayload<TaskOutput>(artefacts, ref)));
      // A lost output is skipped: the next round finds its samples missing.
      const outputs = loaded.filter((output) => output !== undefined);
      const results = outputs.flatMap((output) => output.results ?? []);
      const blocks = outputs.flatMap((output) => output.blocks ?? []);
      await recordResults(db, run.id, results);
      await recordBlocks(db, blocks);
      onChange(run.name);
      await Promise.all([
        ...refs.map((ref) => bestEffort(discardPayload(artefacts, ref))),
        ...outputs.map(({ spent }) => spent && bestEffort(artefacts.remove(spent))),
      ]);
      return results.length + blocks.length;
    },

    discard: (artefact) => bestEffort(artefacts.remove(artefact)),

    async setState({ name, id }, state, reason) {
      await setRunState(db, id, state, reason);
      if (state === 'cancelled') {
        await bestEffort(removeArtefactsOf(artefacts, name));
      }
      onChange(name);
    },

    async finish(run) {
      await refuseIfSuperseded(db, run, [...OPEN_STATES, 'done']);
      const folder = join(services.folder, run.name);
      const files = await services.exportCampaign({ name: run.name, folder, ...RUN_OUTPUT });
      await removeRunFiles(folder, files);
      await bestEffort(removeArtefactsOf(artefacts, run.name));
      await setRunState(db, run.id, 'done');
      onChange(run.name);
      return { files, status: await statusOf(db, run.name) };
    },
  };
}

/** A run whose lease expired may find its campaign taken over, cancelled or deleted. */
async function refuseIfSuperseded(db: Database, run: Run, states: string[]): Promise<void> {
  const record = await findCampaign(db, run.name);
  if (record?.run !== run.id || !states.includes(record.state)) {
    throw new Refusal(`This run of "${run.name}" was taken over or ended by another command.`);
  }
}

/** Workers see no catalogue, so they get attachments as artefacts, put there again if lost. */
async function supplyAttachments({ db, artefacts }: Services, run: Run, missing: MissingWork[]) {
  for (const { point, samples } of missing) {
    const key = attachmentKey(point.spec);
    if (key !== undefined && samples.length > 0) {
      const name = artefactName(run.name, 'image', key);
      if (!(await artefacts.has(name))) {
        await artefacts.put(name, await readAttachmentBytes(db, key));
      }
    }
  }
}
