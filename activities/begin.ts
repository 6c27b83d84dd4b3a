import { describeChanges } from '#campaign/changes';
import { checkCampaignName } from '#campaign/name';
import { Refusal } from '#errors';
import type { Campaign } from '#spec/point';
import { discardPayload, loadPayload } from '#store/artefacts/payloads';
import {
  type CampaignRecord,
  definitionOf,
  findCampaign,
  refuseIfLeased,
  requireCampaign,
  swapRun,
} from '#store/catalogue/campaigns';
import { newLease } from '#store/catalogue/lease';
import { listedPoints, storePoints } from '#store/catalogue/points';
import { deleteFailures } from '#store/catalogue/results';
import { NUMERICS_VERSION } from '#version';
import type { Run, Submission } from './contract.js';
import { planGroups } from './planning/groups.js';
import type { Services } from './services.js';

export interface SubmittedCampaign {
  campaign: Campaign;
  /** The packed attachments of its points' sources, by key. `images` is their wire name. */
  images: Record<string, unknown>;
}

/** Registers a run and takes its campaign's lease. No reader sees the run before `swapRun`. */
export async function begin(services: Services, submission: Submission): Promise<Run> {
  const { db, engine } = services;
  const { name, runId, pace } = submission;
  checkCampaignName(name);
  const previous = await findCampaign(db, name);
  const isRetry = previous?.run === runId;
  if (!isRetry) {
    refuseIfLeased(previous, engine);
  }
  const { campaign, images } = await submittedCampaign(services, submission, isRetry);
  const { points, groups, batchSeconds } = planGroups(campaign, runId, pace);
  if (!isRetry) {
    await storePoints(db, name, points, images);
    if (submission.retryFailed) {
      await deleteFailures(db, runId);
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
      ...newLease(),
    });
  }
  if (submission.campaign) {
    await discardPayload(services.artefacts, submission.campaign);
  }
  return { name, id: runId, numerics: NUMERICS_VERSION, groups, batchSeconds, pace };
}

async function submittedCampaign(
  { db, artefacts }: Services,
  { name, campaign: payload }: Submission,
  isRetry: boolean,
): Promise<SubmittedCampaign> {
  if (payload === undefined || isRetry) {
    const record = await requireCampaign(db, name);
    const points = (await listedPoints(db, record.run)).map(({ spec }) => spec);
    return { campaign: { ...definitionOf(record), points }, images: {} };
  }
  const submitted = await loadPayload<SubmittedCampaign>(artefacts, payload);
  if (submitted === undefined) {
    throw new Refusal(
      `Campaign "${name}" did not reach the coordinator. Check that both use the same NATS_URL, and run it again.`,
    );
  }
  return submitted;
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
