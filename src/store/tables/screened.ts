// What the tables say of a point's screening. It covers the candidates up to the point's last
// sample, however many more a run happened to screen.

import { failedRow } from '../../analyses/sample.js';
import type { FilteredPoint } from '../../screening/blocks.js';
import { barsOf, type Histogram } from '../../screening/histogram.js';
import { explainShortfall } from '../../screening/shortfall.js';
import type { Row } from '../../table.js';
import type { Database } from '../catalogue/database.js';
import type { StoredPoint } from '../catalogue/points.js';
import { readHistogram, readScreening } from '../catalogue/screenings.js';

export async function countCandidates(db: Database, point: StoredPoint): Promise<number> {
  if (point.screening === null) {
    return point.wanted;
  }
  const spec = point.spec as FilteredPoint;
  const { accepted, screened } = await readScreening(db, point.screening, spec);
  return accepted.length >= point.wanted ? accepted[point.wanted - 1] + 1 : screened;
}

export async function screenedHistogram(db: Database, point: StoredPoint): Promise<Histogram> {
  return readHistogram(db, point.screening as string, await countCandidates(db, point));
}

/** A failed row for each sample that screening gave up on. They are not stored: a larger budget goes on. */
export async function unreachedRows(db: Database, point: StoredPoint): Promise<Row[]> {
  const { wanted, reached } = point;
  if (reached === wanted) {
    return [];
  }
  const bars = barsOf(await screenedHistogram(db, point));
  const screened = await countCandidates(db, point);
  const { reason, values } = explainShortfall(point.spec as FilteredPoint, bars, screened, reached);
  return Array.from({ length: wanted - reached }, (_, k) => ({
    ...values,
    ...failedRow(reached + k, null, reason),
  }));
}
