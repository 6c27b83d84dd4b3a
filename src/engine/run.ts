import { join } from 'node:path';
import { InputError } from '#errors';
import { locateStore } from '#store/catalogue/database';
import type { CampaignStatus } from '#store/catalogue/status';
import type { RunOptions } from './options.js';
import { type CampaignOrName, nameOf } from './submission.js';

export interface RunSummary {
  name: string;
  points: number;
  /** The rows of the samples table. */
  samples: number;
  /** Samples that this run computed, and those that it found stored. */
  computed: number;
  reused: number;
  /** Samples that failed or did not converge. */
  failed: number;
  seconds: number;
  /** What the file changed against the last run under this name. */
  changes: string[];
  /** The paths written. Empty after `detach`, when the counts above are those so far. */
  files: string[];
}

/** Runs a loaded campaign, or goes on with the stored campaign of that name. */
export async function runOnEngine(
  campaign: CampaignOrName,
  options: RunOptions,
): Promise<RunSummary> {
  const started = performance.now();
  const name = nameOf(campaign);
  const folder = join(locateStore(options.store).folder, name);
  checkOptions(options);
  const outcome = options.cluster
    ? await (await import('./cluster/run.js')).runOnCluster(campaign, options)
    : await (await import('./embedded/run.js')).runEmbedded(campaign, options);
  const seconds = (performance.now() - started) / 1000;
  const files = (outcome.files ?? []).map((file) => join(folder, file.name));
  return { ...runSummaryOf(name, outcome.status), seconds, files };
}

/** The counts are zero if no coordinator has begun a detached campaign yet. */
export function runSummaryOf(name: string, status: Partial<CampaignStatus> = {}): RunSummary {
  const { points = 0, total = 0, computed = 0, reused = 0, failed = 0, changes = [] } = status;
  return { name, points, samples: total, computed, reused, failed, seconds: 0, changes, files: [] };
}

function checkOptions({ workers, detach, cluster }: RunOptions): void {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1)) {
    throw new InputError(`workers is ${workers}. Give a whole number from 1 up.`);
  }
  if (detach && !cluster) {
    throw new InputError('A run can only detach from a cluster: set cluster too.');
  }
}
