import { dataIn } from '../page.js';
import type { Progress } from './progress.js';
import { Throttled } from './throttled.js';

interface LiveReport {
  /** That of the progress before the report was made, so the report is at least this new. */
  stamp: string;
  html: string;
  json: string;
}

interface Entry {
  wantedStamp: string;
  made?: LiveReport;
  maker: Throttled<LiveReport>;
}

const LEAST_REST_MS = 2_000;
const MOST_KEPT = 8;

/** The latest report of the campaigns that are being looked at. */
export class LiveReports {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly fetchHtml: (name: string) => Promise<string>) {}

  /** While a campaign runs, its report may lag behind its progress. */
  async get({ name, stamp, state }: Progress): Promise<LiveReport> {
    const known = this.entries.get(name);
    if (known?.made?.stamp === stamp) {
      return known.made;
    }
    // Once nothing runs there is no reason to wait.
    const canHurry = state !== 'running' && known?.wantedStamp !== stamp;
    const entry = known === undefined || canHurry ? this.newEntry(name) : known;
    entry.wantedStamp = stamp;
    this.keep(name, entry);
    return entry.maker.get();
  }

  private newEntry(name: string): Entry {
    const make = async () => {
      const stamp = entry.wantedStamp;
      const html = await this.fetchHtml(name);
      entry.made = { stamp, html, json: dataIn(html) };
      return entry.made;
    };
    const entry: Entry = { wantedStamp: '', maker: new Throttled(make, LEAST_REST_MS) };
    return entry;
  }

  private keep(name: string, entry: Entry): void {
    this.entries.delete(name);
    this.entries.set(name, entry);
    for (const oldest of [...this.entries.keys()].slice(0, -MOST_KEPT)) {
      this.entries.delete(oldest);
    }
  }
}
