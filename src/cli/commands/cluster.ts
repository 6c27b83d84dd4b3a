import { availableParallelism } from 'node:os';
import { type Command, Option } from 'commander';
import type { RoleOptions } from '#engine/roles/role';
import { addCommand, type CommonOptions } from '../common.js';
import { printResult } from '../output/print.js';
import { memorySize, wholeNumber } from '../parsers.js';
import { stopSignal } from '../signals.js';

type RoleFlags = CommonOptions & Omit<RoleOptions, 'signal' | 'onReady'>;

export function register(program: Command): void {
  const cluster = program.command('cluster').description('a whole cluster on this machine');
  addCommand(cluster, 'up', 'start Temporal, NATS, a coordinator and workers, in the foreground')
    .option('--workers <n>', 'worker threads', wholeNumber(0, 1024), availableParallelism())
    .action(up);

  addRole(program, 'coordinator', "serve a cluster's workflows and its catalogue").action(
    async (flags: RoleFlags) => {
      const options = roleOptions(flags);
      await (await import('#engine/roles/coordinator')).runCoordinator(options);
    },
  );

  addRole(program, 'worker', 'compute for a cluster')
    .option('--slots <n>', 'threads (default: one for each core)', wholeNumber(1, 1024))
    .option('--memory <size>', 'what the threads may use together, such as 8GB', memorySize)
    .action(async (flags: RoleFlags) => {
      const options = roleOptions(flags);
      await (await import('#engine/roles/worker')).runWorker(options);
    });
}

function addRole(program: Command, name: string, description: string): Command {
  const level = new Option('--log-level <level>', 'the least level that is logged');
  return addCommand(program, name, description)
    .option(
      '--drain-seconds <s>',
      'how long work may finish after SIGTERM',
      wholeNumber(0, 86_400),
      20,
    )
    .option(
      '--metrics-port <port>',
      'serve Prometheus metrics on this port',
      wholeNumber(0, 65_535),
    )
    .option('--metrics-host <host>', 'the address for the metrics', '127.0.0.1')
    .addOption(level.choices(['debug', 'info', 'warn', 'error']).default('info'));
}

function roleOptions<Flags extends RoleFlags>(flags: Flags): Flags & RoleOptions {
  // Under `cluster up` a role has a channel to its parent, and must not outlive it.
  process.once('disconnect', () => process.kill(process.pid, 'SIGTERM'));
  process.channel?.unref();
  return {
    ...flags,
    signal: stopSignal(),
    onReady: () => process.connected && process.send?.('ready'),
  };
}

async function up(options: CommonOptions & { workers: number }): Promise<void> {
  const signal = stopSignal();
  const { runLocalCluster } = await import('#engine/local-cluster/up');
  await runLocalCluster({
    ...options,
    signal,
    onReady({ temporal, nats }) {
      console.error(`TEMPORAL_ADDRESS=${temporal} NATS_URL=${nats}`);
      console.error('Submit with "rvesweep run FILE --cluster". Stop with Ctrl-C.');
      printResult(options, { state: 'ready', temporal, nats }, () => 'ready');
    },
  });
}
