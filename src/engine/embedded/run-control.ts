import { setTimeout as sleep } from 'node:timers/promises';
import { Interruption, Refusal } from '#errors';
import { readRequest, renewLease } from '#store/catalogue/campaigns';
import type { Database } from '#store/catalogue/database';
import { RENEW_EVERY_MS } from '#store/catalogue/lease';

const POLL_EVERY_MS = 200;

/** The reason with which a run stops after `rvesweep cancel`. */
export class Cancellation extends Interruption {}

/** Renews an embedded run's lease, and polls the catalogue for requests to pause or cancel it. */
export class RunControl {
  private readonly stopper = new AbortController();
  private working = new AbortController();
  private isPaused = false;
  private watching = Promise.resolve();

  constructor(
    private readonly db: Database,
    private readonly name: string,
    private readonly run: string,
  ) {}

  get stopped(): AbortSignal {
    return this.stopper.signal;
  }

  stop(reason: unknown): void {
    this.stopper.abort(reason);
    this.working.abort(reason);
  }

  /** A new signal, which the next pause or stop aborts. */
  untilPause(): AbortSignal {
    this.stopped.throwIfAborted();
    this.working = new AbortController();
    return this.working.signal;
  }

  async untilResumed(): Promise<void> {
    while (this.isPaused) {
      await sleep(POLL_EVERY_MS);
      this.stopped.throwIfAborted();
    }
  }

  /** Starts polling. Call it once the run has the lease. */
  watch(): void {
    this.watching = this.poll().catch((error) => this.stop(error));
  }

  async close(): Promise<void> {
    this.stop(undefined);
    await this.watching;
  }

  private async poll(): Promise<never> {
    const { db, name, run } = this;
    let renewedAt = Date.now();
    for (;;) {
      await sleep(POLL_EVERY_MS, undefined, { signal: this.stopped });
      const record = await readRequest(db, name);
      if (record?.run !== run) {
        throw new Refusal(`Another command took "${name}" over while this run was out of touch.`);
      }
      if (record.request === 'cancel') {
        throw new Cancellation(`Campaign "${name}" was cancelled. Its results are kept.`);
      }
      this.isPaused = record.request === 'pause';
      if (this.isPaused) {
        this.working.abort();
      }
      if (Date.now() - renewedAt > RENEW_EVERY_MS) {
        await renewLease(db, { run });
        renewedAt = Date.now();
      }
    }
  }
}
