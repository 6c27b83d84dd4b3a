// What the two roles, coordinator and worker, share: connections, logs, metrics and shutdown.

import { once } from 'node:events';
import type { NatsConnection } from '@nats-io/transport-node';
import { NativeConnection, Runtime, Worker, type WorkerOptions } from '@temporalio/worker';
import { destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { messageOf, OperationError } from '#errors';
import { maskSecrets } from '#secrets';
import type { Artefacts } from '#store/artefacts/artefacts';
import { natsArtefacts } from '#store/artefacts/nats';
import { NUMERICS_VERSION, VERSION } from '#version';
import { answerDiscovery, type Instance } from '../cluster/discovery.js';
import { connectNats, natsPrefix } from '../cluster/nats.js';
import { temporalSettings, temporalUnreachable } from '../cluster/temporal.js';
import { HEARTBEAT_EVERY_MS } from './bind.js';
import { Metrics } from './metrics.js';

export interface RoleOptions {
  /** Ends the role: it takes no new work and finishes what it has. */
  signal: AbortSignal;
  /** How long that work may take, before it is handed back to Temporal. */
  drainSeconds: number;
  metricsPort?: number;
  metricsHost: string;
  logLevel: string;
  onReady(): void;
}

export interface RoleContext {
  nats: NatsConnection;
  prefix: string;
  artefacts: Artefacts;
  log: Logger;
  metrics: Metrics;
  /** Polls a task queue until the role ends. */
  serve(options: WorkerOptions, slots?: number): Promise<void>;
}

export async function runRole(
  role: Instance['role'],
  options: RoleOptions,
  work: (context: RoleContext) => Promise<void>,
): Promise<void> {
  const log = createLog(role, options.logLevel);
  const metrics = new Metrics();
  const { connection: temporal, namespace } = temporalSettings();
  const prefix = natsPrefix(namespace);
  installRuntime(log);
  const closers: (() => unknown)[] = [];
  try {
    const connection = await NativeConnection.connect(temporal).catch((error) =>
      Promise.reject(temporalUnreachable(error)),
    );
    closers.push(() => connection.close());
    const nats = await connectNats();
    closers.push(() => nats.close());
    if (options.metricsPort !== undefined) {
      const { url, close } = await metrics.serve(options.metricsPort, options.metricsHost);
      closers.push(close);
      log.info({ url: `${url}/metrics` }, 'serving metrics');
    }

    const serve: RoleContext['serve'] = async (workerOptions, slots) => {
      const worker = await Worker.create({
        connection,
        namespace,
        shutdownGraceTime: 1000 * options.drainSeconds,
        // A cancel comes back with the answer to a heartbeat, so this bounds how long it takes.
        maxHeartbeatThrottleInterval: HEARTBEAT_EVERY_MS,
        ...workerOptions,
      }).catch((error) => Promise.reject(new OperationError(messageOf(error))));
      const running = worker.run().catch((error) => Promise.reject(temporalUnreachable(error)));
      const answering = answerDiscovery(nats, prefix, { role, slots });
      const { taskQueue } = workerOptions;
      const versions = { version: VERSION, numerics: NUMERICS_VERSION };
      log.info({ ...versions, temporal: temporal.address, taskQueue, slots }, 'ready');
      options.onReady();
      await Promise.race([running, aborted(options.signal)]);
      log.info({ drainSeconds: options.drainSeconds }, 'draining');
      answering.unsubscribe();
      worker.shutdown();
      await running;
      log.info('stopped');
    };
    await work({ nats, prefix, artefacts: natsArtefacts(nats, prefix), log, metrics, serve });
  } finally {
    for (const close of closers.reverse()) {
      await Promise.resolve(close()).catch(() => {});
    }
  }
}

function aborted(signal: AbortSignal): Promise<unknown> {
  return signal.aborted ? Promise.resolve() : once(signal, 'abort');
}

/** One JSON object a line, on stderr. */
function createLog(role: string, level: string): Logger {
  const options = {
    level,
    timestamp: stdTimeFunctions.isoTime,
    formatters: { level: (label: string) => ({ level: label }) },
    hooks: { streamWrite: maskSecrets },
  };
  return pino(options, destination({ fd: 2, sync: true })).child({ role });
}

/** Sends the SDK's logs to ours, and leaves the process's signals to us. */
function installRuntime(log: Logger): void {
  const at = (level: 'debug' | 'warn' | 'error') => (message: string, meta?: object) =>
    log[level]({ ...meta, taskToken: undefined }, message);
  const levels = {
    trace: () => {},
    debug: () => {},
    info: at('debug'),
    warn: at('warn'),
    error: at('error'),
  };
  Runtime.install({
    logger: {
      ...levels,
      log: (level, message, meta) =>
        levels[level.toLowerCase() as keyof typeof levels](message, meta),
    },
    shutdownSignals: [],
    telemetryOptions: { logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} } },
  });
}
