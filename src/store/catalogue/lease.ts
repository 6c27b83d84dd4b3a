// The lease on a campaign: the process that runs it renews `aliveAt`, or the lease expires.

import { readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import type { Campaign as CampaignRecord } from '../generated/sqlite/client.js';

export type Engine = 'embedded' | 'cluster';

export const RENEW_EVERY_MS = 3_000;
const EXPIRES_AFTER_MS = 30_000;

/** The states in which a run has not ended. */
export const OPEN_STATES = ['running', 'paused'];

export function newLease(): Pick<CampaignRecord, 'host' | 'pid' | 'aliveAt'> {
  return { host: hostname(), pid: process.pid, aliveAt: Date.now() };
}

export function isLeased({ state, host, pid, aliveAt }: CampaignRecord): boolean {
  if (!OPEN_STATES.includes(state) || Date.now() - aliveAt > EXPIRES_AFTER_MS) {
    return false;
  }
  // On the same machine a dead process shows at once, so a killed run resumes without a wait.
  return host !== hostname() || isAlive(pid);
}

export function describeLease({ engine, host, pid }: CampaignRecord): string {
  const owner = engine === 'cluster' ? "the cluster's coordinator, " : '';
  return `${owner}process ${pid} on ${host}`;
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
  return !isZombie(pid);
}

/** A killed process keeps its id until its parent collects it. */
function isZombie(pid: number): boolean {
  try {
    return /\) Z [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
