// The samples and screening blocks that points lack, worked out from the catalogue alone. No
// round remembers the one before, so work that was lost anywhere turns up again.

import { nextSampleCount } from '#numerics/statistics/stopping';
import { type Block, blocksBetween, type FilteredPoint } from '#sample/screening/blocks';
import { candidatesToTry } from '#sample/screening/give-up';
import type { Database } from '#store/catalogue/database';
import { pointsInGroup, type StoredPoint, setSampleCounts } from '#store/catalogue/points';
import { countResults, readResultPages, storedSamples } from '#store/catalogue/results';
import { readScreening, type StoredScreening } from '#store/catalogue/screenings';
import type { Job } from '../contract.js';

export interface MissingWork {
  point: StoredPoint;
  samples: Job['samples'];
  blocks: Iterable<Block>;
}

export async function findMissingWork(db: Database, run: string, group: number) {
  const storedCounts = await countResults(db, run, group);
  const screenings = new Map<string, StoredScreening>();
  const missing: MissingWork[] = [];
  for (const point of await pointsInGroup(db, run, group)) {
    let screening: StoredScreening | undefined;
    if (point.screening !== null) {
      const spec = point.spec as FilteredPoint;
      const key = `${point.screening}-${spec.filter.budget}`;
      screening = screenings.get(key) ?? (await readScreening(db, point.screening, spec));
      screenings.set(key, screening);
    }
    missing.push(await missingWorkOf(db, point, storedCounts.get(point.index) ?? 0, screening));
  }
  return missing;
}

/**
 * Also updates the point's `wanted` and `reached`. `storedCount` is the number of its stored
 * samples below `reached`, as that was before the call.
 */
async function missingWorkOf(
  db: Database,
  point: StoredPoint,
  storedCount: number,
  screening?: StoredScreening,
): Promise<MissingWork> {
  const countedUpTo = point.reached;
  let { wanted } = point;
  for (;;) {
    const available = Math.min(wanted, screening?.accepted.length ?? wanted);
    await setSampleCounts(db, point, { wanted, reached: screening?.hasEnded ? available : wanted });
    const knownCount = available === countedUpTo ? storedCount : undefined;
    const missing = await missingSamples(db, point.series, available, knownCount);
    if (missing.length === 0 && available === wanted) {
      const next = await nextWanted(db, point);
      if (next > wanted) {
        wanted = next;
        continue;
      }
    }
    return {
      point,
      samples: missing.map((sample) => [sample, screening ? screening.accepted[sample] : sample]),
      blocks: screening ? blocksToScreen(point, screening) : [],
    };
  }
}

async function missingSamples(db: Database, series: string, count: number, storedCount?: number) {
  if (storedCount === count || count === 0) {
    return [];
  }
  const stored = storedCount === 0 ? new Set() : await storedSamples(db, series, count);
  return Array.from({ length: count }, (_, sample) => sample).filter(
    (sample) => !stored.has(sample),
  );
}

/** The sample count that the stopping rule asks for, once all wanted samples are stored. */
async function nextWanted(db: Database, point: StoredPoint): Promise<number> {
  const { samples: rule, confidence } = point.spec;
  if (rule.of === undefined || point.wanted >= rule.max) {
    return point.wanted;
  }
  const values: (number | null)[] = [];
  for await (const page of readResultPages(db, [point])) {
    for (const { row } of page) {
      const value = row[rule.of];
      values.push(row.status === 'ok' && typeof value === 'number' ? value : null);
    }
  }
  return nextSampleCount(rule, confidence, values).count;
}

function* blocksToScreen(
  { spec, wanted }: StoredPoint,
  screening: StoredScreening,
): Generator<Block> {
  const { screened, accepted, hasEnded, storedBlocks } = screening;
  if (hasEnded || accepted.length >= wanted) {
    return;
  }
  const point = spec as FilteredPoint;
  const further = candidatesToTry(screened, accepted.length, wanted - accepted.length);
  const end = Math.min(screened + further, point.filter.budget);
  for (const block of blocksBetween(point, screened, end)) {
    if (!storedBlocks.has(block.first)) {
      yield block;
    }
  }
}
