// Service discovery: which coordinators and workers are up. Temporal lists a poller for minutes
// after its death and misses a busy one, so clients ping them on the NATS subject `roll-call`.

import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { createInbox, type NatsConnection } from '@nats-io/transport-node';
import { NUMERICS_VERSION, VERSION } from '#version';

export interface Instance {
  role: 'coordinator' | 'worker';
  host: string;
  pid: number;
  version: string;
  numerics: number;
  /** A worker's threads. */
  slots?: number;
}

const PING_EVERY_MS = 1_000;

/** An instance that has not answered for this long counts as gone. */
const GONE_AFTER_MS = 3_500;

export function answerDiscovery(
  nats: NatsConnection,
  prefix: string,
  role: Pick<Instance, 'role' | 'slots'>,
) {
  const identity = {
    host: hostname(),
    pid: process.pid,
    version: VERSION,
    numerics: NUMERICS_VERSION,
  };
  const answer = JSON.stringify({ ...role, ...identity } satisfies Instance);
  return nats.subscribe(`${prefix}.roll-call`, {
    callback: (error, message) => void (error || message.respond(answer)),
  });
}

export class Discovery {
  private readonly lastSeen = new Map<string, { instance: Instance; at: number }>();
  private readonly timer: NodeJS.Timeout;
  private since = Date.now();

  constructor(nats: NatsConnection, prefix: string) {
    const reply = createInbox();
    nats.subscribe(reply, {
      callback: (error, message) => {
        // With nobody listening, the server sends an empty answer itself.
        if (!error && message.data.length > 0) {
          this.lastSeen.set(message.string(), { instance: message.json(), at: Date.now() });
        }
      },
    });
    const ping = () => nats.isClosed() || nats.publish(`${prefix}.roll-call`, '', { reply });
    ping();
    this.timer = setInterval(ping, PING_EVERY_MS).unref();
  }

  /** Whether the pings have gone on long enough for silence to mean absence. */
  private get isConclusive(): boolean {
    return Date.now() - this.since > GONE_AFTER_MS;
  }

  /** Starts that wait again. Call it while NATS is down, when silence says nothing. */
  restart(): void {
    this.since = Date.now();
  }

  instances(role: Instance['role']): Instance[] {
    const recent = [...this.lastSeen.values()].filter(({ at }) => Date.now() - at <= GONE_AFTER_MS);
    return recent.map(({ instance }) => instance).filter((instance) => instance.role === role);
  }

  /** Waits for an instance of the role, with these numerics if given. Undefined if none is up. */
  async find(role: Instance['role'], numerics?: number): Promise<Instance | undefined> {
    for (;;) {
      const found = this.instances(role).find(
        (instance) => instance.numerics === (numerics ?? instance.numerics),
      );
      if (found !== undefined || this.isConclusive) {
        return found;
      }
      await sleep(20);
    }
  }

  close(): void {
    clearInterval(this.timer);
  }
}
