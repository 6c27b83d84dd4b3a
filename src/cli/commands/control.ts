import type { Command } from 'commander';
import { addStoreCommand, type NamedOptions, printResult, wholeNumber } from '../support.js';

export function register(program: Command): void {
  addStoreCommand(program, 'pause <name>', 'hold a campaign and free its cores').action(
    (name: string, options: NamedOptions) => request(name, 'pause', options),
  );
  addStoreCommand(program, 'resume <name>', 'go on with a paused or interrupted campaign')
    .option('--workers <n>', 'threads, if it has to be started again here', wholeNumber(1, 1024))
    .action(resume);
  addStoreCommand(program, 'cancel <name>', 'stop a campaign, keeping its results').action(
    (name: string, options: NamedOptions) => request(name, 'cancel', options),
  );
  addStoreCommand(
    program,
    'delete <name>',
    'remove a campaign, and the results that no other uses',
  ).action(remove);
}

async function request(name: string, what: 'pause' | 'resume' | 'cancel', options: NamedOptions) {
  const { Campaigns } = await import('../../engine/campaigns.js');
  const { control } = await import('../../engine/control.js');
  const status = await Campaigns.use(options, name, (campaigns) => control(campaigns, name, what));
  printResult(
    options,
    status,
    () => `"${name}" is ${status.state}, at ${status.done}/${status.total} samples.`,
  );
}

async function resume(name: string, options: NamedOptions & { workers?: number }): Promise<void> {
  const { Campaigns } = await import('../../engine/campaigns.js');
  const { holder, engine, isRemote } = await Campaigns.use(options, name, async (campaigns) => ({
    ...(await (await campaigns.desk()).status(name)),
    isRemote: campaigns.isRemote,
  }));
  if (holder !== null) {
    return request(name, 'resume', options);
  }
  const { followRun } = await import('../follow-run.js');
  const cluster = isRemote || (engine === 'cluster' && options.workers === undefined);
  return followRun(name, { ...options, cluster, detach: cluster });
}

async function remove(name: string, options: NamedOptions): Promise<void> {
  const { Campaigns } = await import('../../engine/campaigns.js');
  await Campaigns.use(options, name, async (campaigns) => (await campaigns.desk()).remove(name));
  printResult(options, { name, deleted: true }, () => `Deleted "${name}".`);
}
