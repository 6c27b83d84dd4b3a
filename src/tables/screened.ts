// What the tables say of a point's screening. It covers the candidates up to the point's last
// sample, however many more a run happened to screen.

import { failedRow } from '#sample/compute';
import type { FilteredPoint } from '#sample/screening/blocks';
import { barsOf, type Histogram } from '#sample/screening/histogram';
import { explainShortfall } from '#sample/screening/shortfall';
import type { Database } from '#store/catalogue/database';
import type { StoredPoint } from '#store/catalogue/points';
import { readHistogram, readScreening } from '#store/catalogue/screenings';
import type { Row } from '#table';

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

/** Rows for samples that screening gave up on. Not stored, so a larger budget can fill them. */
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
