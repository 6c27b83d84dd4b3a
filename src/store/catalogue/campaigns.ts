import { raw, sqltag } from '@prisma/client/runtime/client';
import type { Campaign } from '../../campaign/campaign.js';
import { InputError, Refusal } from '../../errors.js';
import { nearestName } from '../../formats/text/names.js';
import type { Campaign as CampaignRecord } from '../generated/sqlite/client.js';
import type { Database } from './database.js';
import { describeHolder, type Engine, isHeld, OPEN_STATES, thisHolder } from './holder.js';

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
export function refuseIfHeld(record: CampaignRecord | null, taker?: Engine): void {
  if (record === null || !isHeld(record) || (taker === 'cluster' && record.engine === 'cluster')) {
    return;
  }
  const { name, state, startedAt } = record;
  const since = new Date(startedAt).toISOString();
  throw new Refusal(
    `Campaign "${name}" is already ${state}: it is held by ${describeHolder(record)}, since ${since}.\n` +
      `Follow it with "rvesweep status ${name} --watch", or stop it with "rvesweep cancel ${name}".`,
  );
}

/** Makes `next` the campaign's run, unless another run has replaced `previous` in the meantime. */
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
    refuseIfHeld(await findCampaign(db, name));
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
    data: { state, reason, ...thisHolder() },
  });
}

export async function renewHold(db: Database, runs: { run: string } | { engine: Engine }) {
  const where = { ...runs, state: { in: OPEN_STATES } };
  await db.campaign.updateMany({ where, data: thisHolder() });
}

/** Removes a campaign and all that it alone has used. Cut short, it can be called again. */
export async function deleteCampaign(db: Database, name: string): Promise<void> {
  const unshared = sqltag`
    SELECT own."key" FROM "Claim" own WHERE own."campaign" = ${name} AND NOT EXISTS (
      SELECT 1 FROM "Claim" other WHERE other."key" = own."key" AND other."campaign" <> ${name})`;
  const keyed = { Result: 'series', ScreenedBlock: 'screening', Image: 'key' };
  for (const [table, key] of Object.entries(keyed)) {
    await db.$executeRaw`DELETE FROM ${raw(`"${table}"`)} WHERE ${raw(`"${key}"`)} IN (${unshared})`;
  }
  await db.claim.deleteMany({ where: { campaign: name } });
  await db.point.deleteMany({ where: { campaign: name } });
  await db.campaign.deleteMany({ where: { name } });
}
