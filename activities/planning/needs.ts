// What a point still lacks, worked out afresh from the catalogue. Since no round remembers the one
// before, work that was lost anywhere simply turns up again.

import { type Block, blocksBetween, type FilteredPoint } from '../../src/screening/blocks.js';
import { candidatesToTry } from '../../src/screening/prospects.js';
import { nextSampleCount } from '../../src/statistics/stopping.js';
import type { Database } from '../../src/store/catalogue/database.js';
import { type StoredPoint, setSampleCounts } from '../../src/store/catalogue/points.js';
import { readResults, storedSamples } from '../../src/store/catalogue/results.js';
import type { Screening } from '../../src/store/catalogue/screenings.js';
import type { Job } from '../contract.js';

export interface Needs {
  point: StoredPoint;
  samples: Job['samples'];
  blocks: Iterable<Block>;
}

/** `storedCount` is how many samples the point had when its `reached` was last set. */
export async function findNeeds(
  db: Database,
  point: StoredPoint,
  storedCount: number,
  screening?: Screening,
): Promise<Needs> {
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

/** Asks the stopping rule about a complete prefix of samples. */
async function nextWanted(db: Database, point: StoredPoint): Promise<number> {
  const { samples: rule, confidence } = point.spec;
  if (rule.of === undefined || point.wanted >= rule.max) {
    return point.wanted;
  }
  const values: (number | null)[] = [];
  for await (const page of readResults(db, [point])) {
    for (const { row } of page) {
      const value = row[rule.of];
      values.push(row.status === 'ok' && typeof value === 'number' ? value : null);
    }
  }
  return nextSampleCount(rule, confidence, values).count;
}

function* blocksToScreen({ spec, wanted }: StoredPoint, screening: Screening): Generator<Block> {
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
