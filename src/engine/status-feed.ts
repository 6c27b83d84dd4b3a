import type { Database } from '#store/catalogue/database';
import { type CampaignStatus, statusOf } from '#store/catalogue/status';

const MIN_COOLDOWN_MS = 400;

/** A status counts all of a campaign's rows, so the wait after one is this multiple of its cost. */
const COOLDOWN_FACTOR = 15;

/** Delivers a campaign's status soon after each change, throttled so that it never slows a run. */
export class StatusFeed {
  private readonly changed = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private reading = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly db: Database,
    private readonly deliver: (status: CampaignStatus) => void,
  ) {}

  readonly onChange = (name: string): void => {
    this.changed.add(name);
    if (this.timer === undefined) {
      this.flushAfter(0);
    }
  };

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.reading;
  }

  private flushAfter(delay: number): void {
    if (!this.isClosed) {
      this.timer = setTimeout(() => {
        this.reading = this.flush();
      }, delay);
    }
  }

  private async flush(): Promise<void> {
    const names = [...this.changed];
    this.changed.clear();
    if (names.length === 0) {
      this.timer = undefined;
      return;
    }
    const started = performance.now();
    for (const name of names) {
      // Progress is advisory: the run itself reports a catalogue that fails.
      await statusOf(this.db, name)
        .then(this.deliver)
        .catch(() => {});
    }
    this.flushAfter(Math.max(MIN_COOLDOWN_MS, COOLDOWN_FACTOR * (performance.now() - started)));
  }
}
