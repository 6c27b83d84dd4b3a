import { join } from 'node:path';
import { InputError } from '../errors.js';
import { locateStore } from '../store/catalogue/database.js';
import type { CampaignStatus } from '../store/catalogue/status.js';
import type { RunOptions } from './options.js';
import { nameOf, type Subject } from './submission.js';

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
export async function runSubject(subject: Subject, options: RunOptions): Promise<RunSummary> {
  const started = performance.now();
  const name = nameOf(subject);
  const folder = join(locateStore(options.store).folder, name);
  checkOptions(options);
  const outcome = options.cluster
    ? await (await import('./cluster/run.js')).runOnCluster(subject, options)
    : await (await import('./embedded/run.js')).runEmbedded(subject, options);
  const seconds = (performance.now() - started) / 1000;
  const files = (outcome.files ?? []).map((file) => join(folder, file.name));
  return { ...summarize(name, outcome.status), seconds, files };
}

/** The counts are zero if no coordinator has taken a detached campaign up yet. */
export function summarize(name: string, status?: CampaignStatus): RunSummary {
  const {
    points = 0,
    total = 0,
    computed = 0,
    reused = 0,
    failed = 0,
    changes = [],
  } = status ?? {};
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
