import type { Campaign } from '../src/campaign/campaign.js';
import { describeChanges } from '../src/campaign/changes.js';
import { checkCampaignName } from '../src/campaign/name.js';
import { Refusal } from '../src/errors.js';
import { discardParcel, unwrap } from '../src/store/artefacts/parcels.js';
import {
  type CampaignRecord,
  definitionOf,
  findCampaign,
  refuseIfHeld,
  requireCampaign,
  swapRun,
} from '../src/store/catalogue/campaigns.js';
import type { Database } from '../src/store/catalogue/database.js';
import { thisHolder } from '../src/store/catalogue/holder.js';
import { insertNew } from '../src/store/catalogue/insert.js';
import { listedPoints, type StoredPoint, toRecord } from '../src/store/catalogue/points.js';
import { forgetFailures } from '../src/store/catalogue/results.js';
import type { PackedImage } from '../src/store/packed-image.js';
import { packJson } from '../src/store/packed-json.js';
import { NUMERICS_VERSION } from '../src/version.js';
import type { Services } from './catalogue.js';
import type { Run, Submission } from './contract.js';
import { layOut } from './planning/layout.js';

export interface SubmittedCampaign {
  campaign: Campaign;
  /** The scans that its points use, by their keys. */
  images: Record<string, PackedImage>;
}

/** Registers a run and takes hold of its campaign. Until the last step nothing shows of it. */
export async function begin(services: Services, submission: Submission): Promise<Run> {
  const { db, engine } = services;
  const { name, runId, pace } = submission;
  checkCampaignName(name);
  const previous = await findCampaign(db, name);
  const isRetry = previous?.run === runId;
  if (!isRetry) {
    refuseIfHeld(previous, engine);
  }
  const { campaign, images } = await submittedCampaign(services, submission, isRetry);
  const { points, groups, batchSeconds } = layOut(campaign, runId, pace);
  if (!isRetry) {
    await storePoints(db, name, points, images);
    if (submission.retryFailed) {
      await forgetFailures(db, runId);
    }
    await swapRun(db, previous, {
      name,
      definition: JSON.stringify({ ...campaign, points: undefined }),
      run: runId,
      state: 'running',
      request: null,
      reason: null,
      changes: JSON.stringify(previous ? changesSince(previous, campaign) : []),
      numerics: NUMERICS_VERSION,
      engine,
      startedAt: Date.now(),
      ...thisHolder(),
    });
  }
  if (submission.campaign) {
    await discardParcel(services.artefacts, submission.campaign);
  }
  return { name, id: runId, numerics: NUMERICS_VERSION, groups, batchSeconds, pace };
}

async function submittedCampaign(
  { db, artefacts }: Services,
  { name, campaign: parcel }: Submission,
  isRetry: boolean,
): Promise<SubmittedCampaign> {
  if (parcel === undefined || isRetry) {
    const record = await requireCampaign(db, name);
    const points = (await listedPoints(db, record.run)).map(({ spec }) => spec);
    return { campaign: { ...definitionOf(record), points }, images: {} };
  }
  const submitted = await unwrap<SubmittedCampaign>(artefacts, parcel);
  if (submitted === undefined) {
    throw new Refusal(
      `Campaign "${name}" did not reach the coordinator. Check that both use the same NATS_URL, and run it again.`,
    );
  }
  return submitted;
}

async function storePoints(
  db: Database,
  campaign: string,
  points: StoredPoint[],
  images: SubmittedCampaign['images'],
): Promise<void> {
  const used = points.flatMap(({ series, screening }) => [series, screening ?? series]);
  const keys = new Set([...used, ...Object.keys(images)]);
  const claims = [...keys].map((key) => ({ campaign, key }));
  await insertNew(db, 'Claim', claims);
  for (const [key, image] of Object.entries(images)) {
    await insertNew(db, 'Image', [{ key, content: packJson(image) }]);
  }
  await insertNew(db, 'Point', points.map(toRecord));
}

function changesSince(previous: CampaignRecord, campaign: Campaign): string[] {
  const changes = describeChanges(definitionOf(previous).document, campaign.document);
  if (previous.numerics !== NUMERICS_VERSION) {
    changes.push(
      `the numerics are version ${NUMERICS_VERSION}, not ${previous.numerics}, so all samples are computed anew`,
    );
  }
  return changes;
}
