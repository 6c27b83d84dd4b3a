import { type ChildProcess, fork, spawn } from 'node:child_process';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, OperationError } from '#errors';
import { locateStore } from '#store/catalogue/database';
import { packagePath } from '#version';
import { ClusterLink } from '../cluster/link.js';
import { natsUrls } from '../cluster/nats.js';
import { temporalSettings } from '../cluster/temporal.js';
import { type Endpoint, findServer, natsArguments, temporalArguments } from './servers.js';
import { Supervised } from './supervised.js';

interface LocalClusterOptions {
  store?: string;
  /** The worker's threads; 0 starts no worker. */
  workers: number;
  signal: AbortSignal;
  onReady(addresses: { temporal: string; nats: string }): void;
}

const START_WITHIN_MS = 60_000;

/** Runs Temporal, NATS, a coordinator and a worker until the signal, with state in the store. */
export async function runLocalCluster({ store, workers, signal, onReady }: LocalClusterOptions) {
  const { folder } = locateStore(store);
  const data = join(folder, '.cluster');
  const { connection, namespace } = temporalSettings();
  const binaries = { temporal: findServer('temporal'), nats: findServer('nats-server') };
  const temporalUrl = new URL(`grpc://${connection.address}`);
  const temporal = await freeEndpoint(temporalUrl, 7233, 'TEMPORAL_ADDRESS');
  const nats = await freeEndpoint(natsUrls()[0], 4222, 'NATS_URL');
  mkdirSync(data, { recursive: true });

  const servers: Supervised[] = [];
  const roles: Supervised[] = [];
  const stopped = signal.aborted ? Promise.resolve() : once(signal, 'abort');
  const unlessStopped = (step: Promise<unknown>) =>
    Promise.race([step, stopped, ...[...servers, ...roles].map(({ failure }) => failure)]);
  try {
    const temporalArgs = temporalArguments(temporal, data, namespace);
    servers.push(
      startServer('temporal', binaries.temporal, temporalArgs, data),
      startServer('nats', binaries.nats, natsArguments(nats, data), data),
    );
    await unlessStopped(waitForServers(signal));
    const commands = [
      ['coordinator', '--store', folder],
      ...(workers > 0 ? [['worker', '--slots', String(workers)]] : []),
    ];
    const ready = signal.aborted ? [] : commands.map((command) => startRole(command, roles));
    await unlessStopped(Promise.all(ready));
    if (!signal.aborted) {
      onReady({
        temporal: connection.address,
        nats: `nats://${natsUrls()[0].hostname}:${nats.port}`,
      });
    }
    await unlessStopped(stopped);
  } finally {
    await Promise.all(roles.map((role) => role.stop()));
    await Promise.all(servers.map((server) => server.stop()));
  }
}

async function freeEndpoint(url: URL, defaultPort: number, setting: string): Promise<Endpoint> {
  const port = Number(url.port || defaultPort);
  const probe = createServer();
  try {
    const name = url.hostname.replace(/^\[|\]$/g, '');
    const host = name === 'localhost' ? '127.0.0.1' : (await lookup(name)).address;
    await once(probe.listen(port, host), 'listening');
    await once(probe.close(), 'close');
    return { host, port };
  } catch (error) {
    throw new OperationError(
      `Cannot listen on ${url.hostname}:${port} (${messageOf(error)}). If a cluster is up there, use it; else choose another address with ${setting}.`,
    );
  }
}

function startServer(name: string, binary: string, args: string[], data: string): Supervised {
  const logFile = join(data, `${name}.log`);
  const start = (): ChildProcess => {
    const log = openSync(logFile, 'a');
    const child = spawn(binary, args, { stdio: ['ignore', log, log] });
    closeSync(log);
    return child;
  };
  return new Supervised(name, start, logFile);
}

/** Resolves when the role reports that it polls. */
function startRole(command: string[], roles: Supervised[]): Promise<unknown> {
  const args = [...command, '--drain-seconds', '1', '--log-level', 'warn'];
  return new Promise((resolve) => {
    const start = () =>
      fork(packagePath('dist/src/cli/main.js'), args, {
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      }).once('message', resolve);
    roles.push(new Supervised(`The ${command[0]}`, start, 'its messages above'));
  });
}

async function waitForServers(signal: AbortSignal): Promise<void> {
  const deadline = Date.now() + START_WITHIN_MS;
  while (!signal.aborted) {
    await sleep(300);
    try {
      return await (await ClusterLink.open()).close();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
  }
}
