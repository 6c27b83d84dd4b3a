import { randomUUID } from 'node:crypto';
import type { SubmittedCampaign } from '../../activities/begin.js';
import type { Pace, Submission } from '../../activities/contract.js';
import type { Campaign } from '../campaign/campaign.js';
import { imageKey } from '../campaign/keys.js';
import { readImage } from '../formats/images/read.js';
import type { LabelImage } from '../geometry/image.js';
import { requireMaterials } from '../mesh/voxel/labels.js';
import type { Artefacts } from '../store/artefacts/artefacts.js';
import { wrap } from '../store/artefacts/parcels.js';
import type { Engine } from '../store/catalogue/holder.js';
import { packImage } from '../store/packed-image.js';
import type { RunOptions } from './options.js';

/** A loaded campaign, or the name of a stored one. */
export type Subject = Campaign | string;

const PACE = { window: 32, roundTasks: 600, groupsPerHistory: 400 };

/** An activity costs far more through Temporal than on a thread. */
const BATCH_SECONDS: Record<Engine, Pace['batchSeconds']> = {
  embedded: { least: 0.05, most: 1 },
  cluster: { least: 0.5, most: 3 },
};

export function nameOf(subject: Subject): string {
  return typeof subject === 'string' ? subject : subject.name;
}

export async function prepareSubmission(
  subject: Subject,
  engine: Engine,
  artefacts: Artefacts,
  { retryFailed, pace }: RunOptions,
): Promise<Submission> {
  const name = nameOf(subject);
  return {
    name,
    runId: randomUUID(),
    campaign:
      typeof subject === 'string' ? undefined : await wrap(artefacts, name, withImages(subject)),
    retryFailed,
    pace: { ...PACE, batchSeconds: BATCH_SECONDS[engine], ...pace },
  };
}

function withImages(campaign: Campaign): SubmittedCampaign {
  const scans = new Map<string, LabelImage>();
  const checked = new Set<string>();
  for (const { image, phases } of campaign.points) {
    if (image !== undefined) {
      const key = imageKey(image);
      const scan = scans.get(key) ?? readImage(image);
      scans.set(key, scan);
      // The check reads every voxel, and only the number of families can change its verdict.
      const check = `${key}-${phases.families.length}`;
      if (!checked.has(check)) {
        requireMaterials(scan, phases);
        checked.add(check);
      }
    }
  }
  const packed = [...scans].map(([key, scan]) => [key, packImage(scan)]);
  return { campaign, images: Object.fromEntries(packed) };
}
