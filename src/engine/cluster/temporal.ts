// Where Temporal is, by the SDK's standard settings, and what to say when it does not answer.

import { loadClientConnectConfig } from '@temporalio/envconfig';
import { InputError, messageOf, OperationError } from '#errors';

export function temporalSettings() {
  try {
    const { connectionOptions, namespace } = loadClientConnectConfig();
    const address = connectionOptions.address || '127.0.0.1:7233';
    return { connection: { ...connectionOptions, address }, namespace: namespace || 'default' };
  } catch (error) {
    throw new InputError(`The TEMPORAL_ settings cannot be used: ${messageOf(error)}`);
  }
}

export function temporalUnreachable(cause?: unknown): OperationError {
  const { address } = temporalSettings().connection;
  const detail = cause === undefined ? '' : ` (${messageOf(cause).split('\n')[0]})`;
  return new OperationError(
    `Temporal at ${address} is unreachable${detail}. Start it with "rvesweep cluster up", or correct TEMPORAL_ADDRESS and its TLS and API key settings.`,
  );
}
