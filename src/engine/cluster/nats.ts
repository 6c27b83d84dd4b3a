// The connection to NATS, from the settings that NATS's own command line uses.

import { readFileSync } from 'node:fs';
import {
  connect,
  credsAuthenticator,
  type NatsConnection,
  type NodeConnectionOptions,
} from '@nats-io/transport-node';
import { InputError, messageOf, OperationError } from '#errors';
import { maskSecrets } from '#secrets';
import { digestOf } from '#spec/digest';

const CONNECT_TIMEOUT_MS = 3_000;

export function natsUrls(): URL[] {
  const setting = process.env.NATS_URL || '127.0.0.1:4222';
  return setting.split(',').map((address) => {
    const url = address.includes('://') ? address.trim() : `nats://${address.trim()}`;
    if (!URL.canParse(url)) {
      throw new InputError(
        `NATS_URL holds "${maskSecrets(url)}". Give an address such as nats://host:4222.`,
      );
    }
    return new URL(url);
  });
}

/** Clusters in different Temporal namespaces can share one NATS, each under its own prefix. */
export function natsPrefix(namespace: string): string {
  return `rvesweep-${digestOf(namespace).slice(0, 8)}`;
}

/** Once connected, it reconnects for ever. */
export async function connectNats(): Promise<NatsConnection> {
  const urls = natsUrls();
  const options: NodeConnectionOptions = {
    servers: urls.map(({ host }) => host),
    name: 'rvesweep',
    timeout: CONNECT_TIMEOUT_MS,
    maxReconnectAttempts: -1,
    reconnectTimeWait: 500,
    pingInterval: 5_000,
    ...credentials(urls[0]),
    ...encryption(urls[0]),
  };
  try {
    return await connect(options);
  } catch (error) {
    throw natsUnreachable(error);
  }
}

export function natsUnreachable(cause?: unknown): OperationError {
  const hosts = natsUrls().map(({ host }) => host);
  const detail = cause === undefined ? '' : ` (${messageOf(cause)})`;
  return new OperationError(
    `NATS at ${hosts.join(', ')} is unreachable${detail}. Start it with "rvesweep cluster up", or correct NATS_URL and its credentials.`,
  );
}

function credentials({ username, password }: URL): NodeConnectionOptions {
  const { NATS_CREDS, NATS_USER, NATS_PASSWORD, NATS_TOKEN } = process.env;
  if (NATS_CREDS) {
    return { authenticator: credsAuthenticator(readSetting('NATS_CREDS', NATS_CREDS)) };
  }
  const user = NATS_USER || decodeURIComponent(username);
  const pass = NATS_PASSWORD || decodeURIComponent(password);
  // A user without a password is how an address carries a token.
  return pass ? { user, pass } : { token: NATS_TOKEN || user || undefined };
}

function encryption({ protocol }: URL): NodeConnectionOptions {
  const [ca, cert, key] = ['NATS_CA', 'NATS_CERT', 'NATS_KEY'].map((name) => {
    const path = process.env[name];
    return path ? readSetting(name, path).toString() : undefined;
  });
  return protocol === 'tls:' || ca || cert ? { tls: { ca, cert, key } } : {};
}

function readSetting(name: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`${name} names a file that cannot be read: ${messageOf(error)}`);
  }
}
