// Who is up. Temporal lists a poller for minutes after its death and misses a busy one, so the
// roles answer a call over NATS instead.

import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { createInbox, type NatsConnection } from '@nats-io/transport-node';
import { NUMERICS_VERSION, VERSION } from '../../version.js';

export interface Member {
  role: 'coordinator' | 'worker';
  host: string;
  pid: number;
  version: string;
  numerics: number;
  /** A worker's threads. */
  slots?: number;
}

const CALL_EVERY_MS = 1_000;

/** A member that has not answered for this long counts as gone. */
const PATIENCE_MS = 3_500;

export function answerRollCall(
  nats: NatsConnection,
  prefix: string,
  role: Pick<Member, 'role' | 'slots'>,
) {
  const identity = {
    host: hostname(),
    pid: process.pid,
    version: VERSION,
    numerics: NUMERICS_VERSION,
  };
  const answer = JSON.stringify({ ...role, ...identity } satisfies Member);
  return nats.subscribe(`${prefix}.roll-call`, {
    callback: (error, message) => void (error || message.respond(answer)),
  });
}

export class RollCall {
  private readonly heard = new Map<string, { member: Member; at: number }>();
  private readonly timer: NodeJS.Timeout;
  private since = Date.now();

  constructor(nats: NatsConnection, prefix: string) {
    const reply = createInbox();
    nats.subscribe(reply, {
      callback: (error, message) => {
        // With nobody listening, the server sends an empty answer itself.
        if (!error && message.data.length > 0) {
          this.heard.set(message.string(), { member: message.json(), at: Date.now() });
        }
      },
    });
    const call = () => nats.isClosed() || nats.publish(`${prefix}.roll-call`, '', { reply });
    call();
    this.timer = setInterval(call, CALL_EVERY_MS).unref();
  }

  /** Whether the call has gone on long enough for silence to mean absence. */
  private get isConclusive(): boolean {
    return Date.now() - this.since > PATIENCE_MS;
  }

  /** Call while NATS is down, when silence says nothing. */
  restart(): void {
    this.since = Date.now();
  }

  members(role: Member['role']): Member[] {
    const recent = [...this.heard.values()].filter(({ at }) => Date.now() - at <= PATIENCE_MS);
    return recent.map(({ member }) => member).filter((member) => member.role === role);
  }

  /** Waits for the first of a role to answer, with the given numerics if any, and returns it. */
  async find(role: Member['role'], numerics?: number): Promise<Member | undefined> {
    for (;;) {
      const found = this.members(role).find(
        (member) => member.numerics === (numerics ?? member.numerics),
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
