import { findCampaign } from '../store/catalogue/campaigns.js';
import type { Database } from '../store/catalogue/database.js';
import { type CampaignStatus, readStatus } from '../store/catalogue/status.js';

const LEAST_INTERVAL_MS = 400;

/** A status counts all of a campaign's rows, so the pause after one grows with its cost. */
const REST_PER_WORK = 15;

/** Hands on a campaign's status soon after each change, but never often enough to slow a run. */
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
      await this.deliverStatus(name).catch(() => {});
    }
    this.flushAfter(Math.max(LEAST_INTERVAL_MS, REST_PER_WORK * (performance.now() - started)));
  }

  private async deliverStatus(name: string): Promise<void> {
    const record = await findCampaign(this.db, name);
    if (record !== null) {
      this.deliver(await readStatus(this.db, record));
    }
  }
}
