// A run's points, and their attachments: the content of users' files, kept in the table `Image`.

import type { Point } from '#spec/point';
import type { Point as PointRecord } from '../generated/sqlite/client.js';
import { packJson } from '../packed-json.js';
import type { Database } from './database.js';
import { insertNew } from './insert.js';

/** A point as the catalogue has it; schema.prisma describes the fields. */
export interface StoredPoint extends Omit<PointRecord, 'spec' | 'dilute'> {
  spec: Point;
  dilute: string[];
}

/** Stores a run's points and their attachments, and claims all their keys for the campaign. */
export async function storePoints(
  db: Database,
  campaign: string,
  points: StoredPoint[],
  attachments: Record<string, unknown>,
): Promise<void> {
  const used = points.flatMap(({ series, screening }) => [series, screening ?? series]);
  const keys = new Set([...used, ...Object.keys(attachments)]);
  const claims = [...keys].map((key) => ({ campaign, key }));
  await insertNew(db, 'Claim', claims);
  for (const [key, content] of Object.entries(attachments)) {
    await insertNew(db, 'Image', [{ key, content: packJson(content) }]);
  }
  await insertNew(db, 'Point', points.map(toRecord));
}

function toRecord(point: StoredPoint): PointRecord {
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

export function pointsInGroup(db: Database, run: string, group: number): Promise<StoredPoint[]> {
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

/** The content as `packJson` wrote it. */
export async function readAttachmentBytes(db: Database, key: string): Promise<Uint8Array> {
  return (await db.image.findUniqueOrThrow({ where: { key } })).content;
}
