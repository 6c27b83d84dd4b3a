import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { OperationError } from '#errors';

const RESTART_AFTER_MS = 1_000;
const KILL_AFTER_MS = 8_000;

/** A crash loop: a process that keeps dying this soon after its start is given up. */
const EARLY_EXIT_MS = 5_000;
const MAX_EARLY_EXITS = 5;

/** A child process that is started again when it dies. */
export class Supervised {
  /** Rejects if the process cannot be kept alive. */
  readonly failure: Promise<void>;
  private child: ChildProcess;
  private isStopping = false;

  constructor(
    private readonly name: string,
    private readonly start: () => ChildProcess,
    private readonly whereToLook: string,
  ) {
    this.child = start();
    this.failure = this.keepAlive();
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    if (this.child.kill('SIGTERM')) {
      const timer = setTimeout(() => this.child.kill('SIGKILL'), KILL_AFTER_MS);
      await once(this.child, 'exit');
      clearTimeout(timer);
    }
  }

  private async keepAlive(): Promise<void> {
    for (let earlyExits = 0; earlyExits < MAX_EARLY_EXITS; ) {
      const startedAt = Date.now();
      await once(this.child, 'exit').catch(() => {});
      earlyExits = Date.now() - startedAt < EARLY_EXIT_MS ? earlyExits + 1 : 0;
      await sleep(RESTART_AFTER_MS, undefined, { ref: !this.isStopping });
      if (this.isStopping) {
        return;
      }
      this.child = this.start();
    }
    throw new OperationError(`${this.name} keeps stopping. See ${this.whereToLook}.`);
  }
}
