import type { FilteredPoint, ScreenedBlock } from '#sample/screening/blocks';
import { isHopeless, TRIALS } from '#sample/screening/give-up';
import { addToHistogram, barsOf, type Histogram } from '#sample/screening/histogram';
import { packJson, unpackJson } from '../packed-json.js';
import type { Database } from './database.js';
import { insertNew } from './insert.js';

export interface NewBlock extends ScreenedBlock {
  screening: string;
}

/** What is known of a filter's candidates, from the first on and without a gap. */
export interface StoredScreening {
  screened: number;
  /** The candidate of sample 0, 1, 2 and so on. */
  accepted: number[];
  /** No further candidate will be tried. */
  hasEnded: boolean;
  /** The first candidate of every stored block, those beyond a gap included. */
  storedBlocks: Set<number>;
}

const BLOCKS_PER_PAGE = 50;

export function recordBlocks(db: Database, blocks: NewBlock[]): Promise<void> {
  const records = blocks.map(({ screening, first, count, accepted, bins }) => ({
    screening,
    first,
    count,
    accepted: JSON.stringify(accepted),
    bins: packJson(bins),
  }));
  return insertNew(db, 'ScreenedBlock', records);
}

export async function readScreening(
  db: Database,
  screening: string,
  { filter }: FilteredPoint,
): Promise<StoredScreening> {
  const blocks = await db.screenedBlock.findMany({
    where: { screening },
    select: { first: true, count: true, accepted: true },
    orderBy: { first: 'asc' },
  });
  let end = 0;
  const hits: number[][] = [];
  for (const block of blocks) {
    if (block.first === end) {
      end += block.count;
      hits.push(JSON.parse(block.accepted));
    }
  }
  const screened = Math.min(end, filter.budget);
  const accepted = hits.flat().filter((candidate) => candidate < screened);
  const storedBlocks = new Set(blocks.map(({ first }) => first));

  // The trials test fixed prefixes, so giving up does not depend on how far a run got.
  for (const trial of TRIALS) {
    if (screened >= trial && (accepted[0] ?? trial) >= trial) {
      const bars = barsOf(await readHistogram(db, screening, trial));
      if (isHopeless(filter, bars, trial)) {
        return { screened: trial, accepted: [], hasEnded: true, storedBlocks };
      }
    }
  }
  return { screened, accepted, hasEnded: screened === filter.budget, storedBlocks };
}

/** The packing ratios of the first `candidates` candidates. */
export async function readHistogram(db: Database, screening: string, candidates: number) {
  const histogram: Histogram = new Map();
  for (let from = 0; from < candidates; ) {
    const blocks = await db.screenedBlock.findMany({
      where: { screening, first: { gte: from, lt: candidates } },
      select: { first: true, count: true, bins: true },
      orderBy: { first: 'asc' },
      take: BLOCKS_PER_PAGE,
    });
    from = candidates;
    for (const { first, count, bins } of blocks) {
      for (const bin of unpackJson<number[]>(bins).slice(0, candidates - first)) {
        addToHistogram(histogram, bin);
      }
      from = first + count;
    }
  }
  return histogram;
}
