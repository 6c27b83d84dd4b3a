import type { Command } from 'commander';
import type { ControlRequest } from '#activities/contract';
import { addStoreCommand, type StoreFlags, withStore } from '../common.js';
import { printResult } from '../output/print.js';
import { wholeNumber } from '../parsers.js';

export function register(program: Command): void {
  addStoreCommand(program, 'pause <name>', 'hold a campaign and free its cores').action(
    (name: string, options: StoreFlags) => request(name, 'pause', options),
  );
  addStoreCommand(program, 'resume <name>', 'go on with a paused or interrupted campaign')
    .option('--workers <n>', 'threads, if it has to be started again here', wholeNumber(1, 1024))
    .action(resume);
  addStoreCommand(program, 'cancel <name>', 'stop a campaign, keeping its results').action(
    (name: string, options: StoreFlags) => request(name, 'cancel', options),
  );
  addStoreCommand(
    program,
    'delete <name>',
    'remove a campaign, and the results that no other uses',
  ).action(remove);
}

async function request(name: string, what: ControlRequest, options: StoreFlags) {
  const { control } = await import('#engine/control');
  const status = await withStore(options, name, (client) => control(client, name, what));
  printResult(
    options,
    status,
    () => `"${name}" is ${status.state}, at ${status.done}/${status.total} samples.`,
  );
}

async function resume(name: string, options: StoreFlags & { workers?: number }): Promise<void> {
  const { holder, engine, isRemote } = await withStore(options, name, async (client) => ({
    ...(await (await client.admin()).status(name)),
    isRemote: client.isRemote,
  }));
  if (holder !== null) {
    return request(name, 'resume', options);
  }
  const { followRun } = await import('../follow-run.js');
  const cluster = isRemote || (engine === 'cluster' && options.workers === undefined);
  return followRun(name, { ...options, cluster, detach: cluster });
}

async function remove(name: string, options: StoreFlags): Promise<void> {
  await withStore(options, name, async (client) => (await client.admin()).remove(name));
  printResult(options, { name, deleted: true }, () => `Deleted "${name}".`);
}
