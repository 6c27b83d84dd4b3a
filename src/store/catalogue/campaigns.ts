import { raw, sqltag } from '@prisma/client/runtime/client';
import { InputError, Refusal } from '#errors';
import { nearestName } from '#formats/text/names';
import type { Campaign } from '#spec/point';
import type { Campaign as CampaignRecord } from '../generated/sqlite/client.js';
import type { Database } from './database.js';
import { describeLease, type Engine, isLeased, newLease, OPEN_STATES } from './lease.js';

export type { CampaignRecord };

export type RunState = 'running' | 'paused' | 'interrupted' | 'cancelled' | 'failed' | 'done';

export type Definition = Omit<Campaign, 'points'>;

export function definitionOf(record: CampaignRecord): Definition {
  return JSON.parse(record.definition);
}

export function findCampaign(db: Database, name: string): Promise<CampaignRecord | null> {
  return db.campaign.findUnique({ where: { name } });
}

export async function campaignNames(db: Database): Promise<string[]> {
  const records = await db.campaign.findMany({ select: { name: true } });
  return records.map(({ name }) => name).sort();
}

export async function requireCampaign(db: Database, name: string): Promise<CampaignRecord> {
  const record = await findCampaign(db, name);
  if (record === null) {
    throw unknownCampaign(name, await campaignNames(db));
  }
  return record;
}

export function unknownCampaign(name: string, known: string[]): InputError {
  const nearest = nearestName(name, known);
  const hint = nearest
    ? `Did you mean "${nearest}"?`
    : '"rvesweep list" shows what it has. Choose another store with --store, or ask the cluster with --cluster.';
  return new InputError(`The store has no campaign named "${name}". ${hint}`);
}

/** Temporal lets only one workflow have a campaign's name, so a cluster may take over from itself. */
export function refuseIfLeased(record: CampaignRecord | null, taker?: Engine): void {
  const isHandover = taker === 'cluster' && record?.engine === 'cluster';
  if (record === null || !isLeased(record) || isHandover) {
    return;
  }
  const { name, state, startedAt } = record;
  const since = new Date(startedAt).toISOString();
  throw new Refusal(
    `Campaign "${name}" is already ${state}: it is held by ${describeLease(record)}, since ${since}.\n` +
      `Follow it with "rvesweep status ${name} --watch", or stop it with "rvesweep cancel ${name}".`,
  );
}

/** Compare and swap: makes `next` the campaign's run, unless another has replaced `previous`. */
export async function swapRun(
  db: Database,
  previous: CampaignRecord | null,
  next: CampaignRecord,
): Promise<void> {
  const { name } = next;
  try {
    if (previous === null) {
      await db.campaign.create({ data: next });
    } else {
      await db.campaign.update({ where: { name, run: previous.run }, data: next });
    }
  } catch (error) {
    refuseIfLeased(await findCampaign(db, name));
    throw error;
  }
  await db.point.deleteMany({ where: { campaign: name, run: { not: next.run } } });
}

/** Has no effect once the run has ended or another has taken the campaign over. */
export async function setRunState(
  db: Database,
  run: string,
  state: RunState,
  reason: string | null = null,
): Promise<void> {
  await db.campaign.updateMany({
    where: { run, state: { in: OPEN_STATES } },
    data: { state, reason, ...newLease() },
  });
}

export async function renewLease(db: Database, runs: { run: string } | { engine: Engine }) {
  const where = { ...runs, state: { in: OPEN_STATES } };
  await db.campaign.updateMany({ where, data: newLease() });
}

export function countClusterRuns(db: Database): Promise<number> {
  return db.campaign.count({ where: { engine: 'cluster', state: 'running' } });
}

/** Leaves a request for an embedded run, which polls `readRequest`. Null withdraws it. */
export async function leaveRequest(
  db: Database,
  { name, run }: CampaignRecord,
  request: 'pause' | 'cancel' | null,
): Promise<void> {
  await db.campaign.updateMany({ where: { name, run, state: { not: 'done' } }, data: { request } });
}

export function readRequest(db: Database, name: string) {
  return db.campaign.findUnique({ where: { name }, select: { run: true, request: true } });
}

/** Pauses or cancels a run whose process is gone. */
export async function stopOrphanedRun(
  db: Database,
  { name, run }: CampaignRecord,
  request: 'pause' | 'cancel',
): Promise<void> {
  const data = request === 'pause' ? { state: 'paused', aliveAt: 0 } : { state: 'cancelled' };
  await db.campaign.updateMany({ where: { name, run, state: { not: 'done' } }, data });
}

/** Removes a campaign and all that it alone has claimed. If cut short, it can be called again. */
export async function deleteCampaign(db: Database, name: string): Promise<void> {
  const unshared = sqltag`
    SELECT own."key" FROM "Claim" own WHERE own."campaign" = ${name} AND NOT EXISTS (
      SELECT 1 FROM "Claim" other WHERE other."key" = own."key" AND other."campaign" <> ${name})`;
  const keyColumns = { Result: 'series', ScreenedBlock: 'screening', Image: 'key' };
  for (const [table, key] of Object.entries(keyColumns)) {
    await db.$executeRaw`DELETE FROM ${raw(`"${table}"`)} WHERE ${raw(`"${key}"`)} IN (${unshared})`;
  }
  await db.claim.deleteMany({ where: { campaign: name } });
  await db.point.deleteMany({ where: { campaign: name } });
  await db.campaign.deleteMany({ where: { name } });
}
