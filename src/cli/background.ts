import { spawn } from 'node:child_process';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperationError } from '#errors';
import { findCampaign, refuseIfLeased } from '#store/catalogue/campaigns';
import { locateStore, withDatabase } from '#store/catalogue/database';
import { type CampaignStatus, readStatus } from '#store/catalogue/status';

/** Starts this command again, detached and without `--detach`. Waits until the run has begun. */
export async function runInBackground(name: string, store: string): Promise<CampaignStatus> {
  const location = locateStore(store);
  const logs = join(location.folder, '.logs');
  return withDatabase(location, async (db) => {
    mkdirSync(logs, { recursive: true });
    const logFile = join(logs, `${name}.log`);
    refuseIfLeased(await findCampaign(db, name));
    const log = openSync(logFile, 'w');
    const args = process.argv.slice(1).filter((arg) => arg !== '--detach');
    const child = spawn(process.execPath, args, { detached: true, stdio: ['ignore', log, log] });
    closeSync(log);
    child.unref();
    for (;;) {
      const hasEnded = child.exitCode !== null || child.signalCode !== null;
      const record = await findCampaign(db, name);
      if (record !== null && record.pid === child.pid && record.host === hostname()) {
        return readStatus(db, record);
      }
      if (hasEnded) {
        throw new OperationError(readFileSync(logFile, 'utf8').trim());
      }
      await sleep(100);
    }
  });
}
