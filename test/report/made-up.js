// A stored campaign whose results are made up: known in advance, and as many as are wanted.

import { begin } from '#activities/begin';
import { loadCampaign } from '#campaign/load';
import { prepareSubmission } from '#engine/submission';
import { folderArtefacts } from '#store/artefacts/folder';
import { setRunState } from '#store/catalogue/campaigns';
import { withDatabase } from '#store/catalogue/database';
import { listedPoints } from '#store/catalogue/points';
import { recordResults } from '#store/catalogue/results';

const RESULTS_PER_INSERT = 2_000;

/**
 * `valuesOf(point, sample)` gives a sample's columns, and perhaps its `details`; undefined leaves
 * it to be computed. `alter` may change the loaded campaign first.
 */
export async function storeMadeUp(folder, document, valuesOf, alter = () => {}) {
  const campaign = await loadCampaign(document);
  alter(campaign);
  await withDatabase({ folder }, async (db) => {
    const artefacts = folderArtefacts(folder);
    const submission = await prepareSubmission(campaign, 'embedded', artefacts, {});
    const run = await begin({ db, artefacts, engine: 'embedded' }, submission);
    const results = [];
    for (const { spec, series, wanted } of await listedPoints(db, run.id)) {
      for (let sample = 0; sample < wanted; sample++) {
        const values = valuesOf(spec, sample);
        if (values !== undefined) {
          results.push(resultOf(series, sample, values));
        }
        if (results.length >= RESULTS_PER_INSERT) {
          await recordResults(db, run.id, results.splice(0));
        }
      }
    }
    await recordResults(db, run.id, results);
    await setRunState(db, run.id, 'done');
  });
}

function resultOf(series, sample, { details, ...values }) {
  const row = { sample, candidate: sample, status: 'ok', reason: null, ...values };
  return {
    series,
    sample,
    status: row.status,
    reason: row.reason,
    row: JSON.stringify(row),
    details: details ? JSON.stringify(details) : null,
  };
}
