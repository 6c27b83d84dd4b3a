// How to find and start Temporal and NATS on this machine.

import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { OperationError } from '#errors';
import { packagePath } from '#version';

export interface Endpoint {
  host: string;
  port: number;
}

const SERVERS = {
  temporal: {
    setting: 'RVESWEEP_TEMPORAL_BIN',
    install: 'curl -sSf https://temporal.download/cli.sh | sh',
  },
  'nats-server': {
    setting: 'RVESWEEP_NATS_BIN',
    install: 'curl -fsSL https://binaries.nats.dev/nats-io/nats-server/v2@latest | sh',
  },
};

/** Where the tests of a checkout keep the servers that they fetch. */
export const CACHED_SERVERS = packagePath('.cache/servers');

export function findServer(name: keyof typeof SERVERS): string {
  const { setting, install } = SERVERS[name];
  const given = process.env[setting];
  const folders = [...(process.env.PATH ?? '').split(delimiter), join(CACHED_SERVERS, 'bin')];
  const file = process.platform === 'win32' ? `${name}.exe` : name;
  const found = (given ? [given] : folders.map((folder) => join(folder, file))).find(existsSync);
  if (found === undefined) {
    const where = given ? `at ${given}, where ${setting} points` : 'on the PATH';
    throw new OperationError(
      `There is no "${name}" ${where}. Install it with\n  ${install}\nor "brew install ${name}", then put it on the PATH or name it in ${setting}.`,
    );
  }
  return found;
}

export function temporalArguments({ host, port }: Endpoint, folder: string, namespace = 'default') {
  return [
    ...['server', 'start-dev', '--headless', '--ip', host, '--port', String(port)],
    ...['--db-filename', join(folder, 'temporal.db'), '--namespace', namespace],
    ...['--sqlite-pragma', 'journal_mode=WAL', '--sqlite-pragma', 'synchronous=NORMAL'],
  ];
}

export function natsArguments({ host, port }: Endpoint, folder: string): string[] {
  return ['-js', '-a', host, '-p', String(port), '-sd', join(folder, 'nats')];
}
