import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { messageOf, OperationError } from '#errors';

/** Starts an HTTP server. Port 0 takes any free port. */
export async function listen(server: Server, port: number, host: string) {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    throw new OperationError(
      `Cannot listen on ${host}:${port}: ${messageOf(error)}. Choose another port.`,
    );
  }
  const bound = server.address() as AddressInfo;
  const boundHost = bound.family === 'IPv6' ? `[${bound.address}]` : bound.address;
  return {
    url: `http://${boundHost}:${bound.port}`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
