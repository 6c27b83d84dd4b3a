import { type CampaignRecord, type RunState, requireCampaign } from './campaigns.js';
import type { Database } from './database.js';
import { describeLease, type Engine, isLeased } from './lease.js';
import { POINTS_WITH_RESULTS } from './results.js';

export interface CampaignStatus {
  name: string;
  state: RunState;
  /** Samples that have a row, the failed ones among them. */
  done: number;
  /** Rows whose status is not `ok`. */
  failed: number;
  /** The samples asked for so far. A precision rule raises it as it goes. */
  total: number;
  points: number;
  /** Samples that the latest run computed, and those that it found stored. */
  computed: number;
  reused: number;
  /** Candidates screened against a filter. */
  screened: number;
  samplesPerSecond: number;
  secondsLeft: number | null;
  /** The commonest reasons first. */
  failures: { reason: string; count: number }[];
  engine: Engine;
  /** The process that holds the campaign's lease, if one does. */
  holder: string | null;
  /** Why the run failed. */
  reason: string | null;
  /** What the latest run's file changed. */
  changes: string[];
  run: string;
  startedAt: string;
}

const RATE_WINDOW_MS = 60_000;
const UNREACHED_REASON = 'the filter accepted too few candidates';

export async function statusOf(db: Database, name: string): Promise<CampaignStatus> {
  return readStatus(db, await requireCampaign(db, name));
}

export async function readStatus(db: Database, record: CampaignRecord): Promise<CampaignStatus> {
  const { name, run } = record;
  const now = Date.now();
  const rateSince = Math.max(record.startedAt, now - RATE_WINDOW_MS);
  const { points, wanted, unreached } = await countPoints(db, run);
  const { stored, notOk, computed, recent } = await countSamples(db, run, rateSince);
  const leased = isLeased(record);
  const state = record.state === 'running' && !leased ? 'interrupted' : (record.state as RunState);
  const done = stored + unreached;
  const rate = state === 'running' ? (1000 * recent) / Math.max(now - rateSince, 1) : 0;
  return {
    name,
    state,
    done,
    failed: notOk + unreached,
    total: wanted,
    points,
    computed,
    reused: stored - computed,
    screened: await countScreened(db, run),
    samplesPerSecond: rate,
    secondsLeft: rate > 0 ? (wanted - done) / rate : null,
    failures: [
      ...(notOk > 0 ? await commonestReasons(db, run) : []),
      ...(unreached > 0 ? [{ reason: UNREACHED_REASON, count: unreached }] : []),
    ].sort((a, b) => b.count - a.count),
    engine: record.engine as Engine,
    holder: leased ? describeLease(record) : null,
    reason: record.reason,
    changes: JSON.parse(record.changes),
    run,
    startedAt: new Date(record.startedAt).toISOString(),
  };
}

/** Sums come back as big integers, or as null over no rows. */
function toNumbers<Name extends string>([sums]: Record<Name, unknown>[]): Record<Name, number> {
  const entries = Object.entries(sums).map(([name, sum]) => [name, Number(sum)]);
  return Object.fromEntries(entries);
}

async function countPoints(db: Database, run: string) {
  return toNumbers<'points' | 'wanted' | 'unreached'>(
    await db.$queryRaw`
      SELECT COUNT(*) AS "points", SUM("wanted") AS "wanted",
        SUM("wanted" - "reached") AS "unreached"
      FROM "Point" WHERE "run" = ${run} AND "isListed"`,
  );
}

async function countSamples(db: Database, run: string, since: number) {
  return toNumbers<'stored' | 'notOk' | 'computed' | 'recent'>(
    await db.$queryRaw`
      SELECT COUNT(*) AS "stored",
        COUNT(*) FILTER (WHERE r."status" <> 'ok') AS "notOk",
        COUNT(*) FILTER (WHERE r."run" = p."run") AS "computed",
        COUNT(*) FILTER (WHERE r."run" = p."run" AND r."recordedAt" >= ${since}) AS "recent"
      FROM ${POINTS_WITH_RESULTS} WHERE p."run" = ${run} AND p."isListed"`,
  );
}

async function countScreened(db: Database, run: string): Promise<number> {
  return toNumbers<'screened'>(
    await db.$queryRaw`
      SELECT SUM("count") AS "screened" FROM "ScreenedBlock"
      WHERE "screening" IN (SELECT "screening" FROM "Point" WHERE "run" = ${run})`,
  ).screened;
}

async function commonestReasons(db: Database, run: string) {
  const rows = await db.$queryRaw<{ reason: string | null; count: bigint }[]>`
    SELECT r."reason", COUNT(*) AS "count" FROM ${POINTS_WITH_RESULTS}
    WHERE p."run" = ${run} AND p."isListed" AND r."status" <> 'ok'
    GROUP BY r."reason" ORDER BY COUNT(*) DESC, r."reason" LIMIT 10`;
  return rows.map(({ reason, count }) => ({ reason: reason ?? 'unknown', count: Number(count) }));
}
