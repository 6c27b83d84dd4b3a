import { randomUUID } from 'node:crypto';
import type { SubmittedCampaign } from '#activities/begin';
import type { Scheduling, Submission } from '#activities/contract';
import { sourceOf } from '#sample/sources/registry';
import type { Campaign } from '#spec/point';
import type { Artefacts } from '#store/artefacts/artefacts';
import { storePayload } from '#store/artefacts/payloads';
import type { Engine } from '#store/catalogue/lease';
import type { RunOptions } from './options.js';

/** A loaded campaign, or the name of a stored one. */
export type CampaignOrName = Campaign | string;

const DEFAULT_SCHEDULING = { window: 32, roundTasks: 600, groupsPerHistory: 400 };

/** An activity costs far more through Temporal than on a thread. */
const BATCH_SECONDS: Record<Engine, Scheduling['batchSeconds']> = {
  embedded: { least: 0.05, most: 1 },
  cluster: { least: 0.5, most: 3 },
};

export function nameOf(campaign: CampaignOrName): string {
  return typeof campaign === 'string' ? campaign : campaign.name;
}

export async function prepareSubmission(
  campaign: CampaignOrName,
  engine: Engine,
  artefacts: Artefacts,
  { retryFailed, pace }: RunOptions,
): Promise<Submission> {
  const name = nameOf(campaign);
  return {
    name,
    runId: randomUUID(),
    campaign:
      typeof campaign === 'string'
        ? undefined
        : await storePayload(artefacts, name, withAttachments(campaign)),
    retryFailed,
    pace: { ...DEFAULT_SCHEDULING, batchSeconds: BATCH_SECONDS[engine], ...pace },
  };
}

function withAttachments(campaign: Campaign): SubmittedCampaign {
  const contents = new Map<string, unknown>();
  const packed: Record<string, unknown> = {};
  for (const point of campaign.points) {
    const attachment = sourceOf(point).attachment?.(point);
    if (attachment !== undefined) {
      const { key } = attachment;
      const content = contents.get(key) ?? attachment.read();
      contents.set(key, content);
      attachment.check(content);
      packed[key] ??= attachment.pack(content);
    }
  }
  return { campaign, images: packed };
}
