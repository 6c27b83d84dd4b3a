import { setTimeout as sleep } from 'node:timers/promises';
import { Interruption, Refusal } from '../../errors.js';
import { renewHold } from '../../store/catalogue/campaigns.js';
import type { Database } from '../../store/catalogue/database.js';
import { RENEW_EVERY_MS } from '../../store/catalogue/holder.js';

const POLL_EVERY_MS = 200;

/** The reason with which a run stops after `rvesweep cancel`. */
export class Cancellation extends Interruption {}

/** Keeps a run's hold on its campaign, and carries out what other terminals ask through it. */
export class Controls {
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

  /** A signal for the next stretch of work, which a pause or a stop aborts. */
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

  /** Call once the run holds its campaign. */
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
      const select = { run: true, request: true };
      const record = await db.campaign.findUnique({ where: { name }, select });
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
        await renewHold(db, { run });
        renewedAt = Date.now();
      }
    }
  }
}
