import type { Point } from '../../campaign/campaign.js';
import type { Point as PointRecord } from '../generated/sqlite/client.js';
import type { Database } from './database.js';

/** A point as the catalogue has it; schema.prisma describes the fields. */
export interface StoredPoint extends Omit<PointRecord, 'spec' | 'dilute'> {
  spec: Point;
  dilute: string[];
}

export function toRecord(point: StoredPoint): PointRecord {
  return { ...point, spec: JSON.stringify(point.spec), dilute: JSON.stringify(point.dilute) };
}

async function readPoints(db: Database, where: Partial<PointRecord>): Promise<StoredPoint[]> {
  const records = await db.point.findMany({ where, orderBy: { index: 'asc' } });
  return records.map((record) => ({
    ...record,
    spec: JSON.parse(record.spec),
    dilute: JSON.parse(record.dilute),
  }));
}

/** The points of the campaign's tables, in order. */
export function listedPoints(db: Database, run: string): Promise<StoredPoint[]> {
  return readPoints(db, { run, isListed: true });
}

export function groupPoints(db: Database, run: string, group: number): Promise<StoredPoint[]> {
  return readPoints(db, { run, group });
}

/** Updates `point` too. */
export async function setSampleCounts(
  db: Database,
  point: StoredPoint,
  counts: Pick<StoredPoint, 'wanted' | 'reached'>,
): Promise<void> {
  if (counts.wanted !== point.wanted || counts.reached !== point.reached) {
    await db.point.updateMany({ where: { run: point.run, index: point.index }, data: counts });
    Object.assign(point, counts);
  }
}
