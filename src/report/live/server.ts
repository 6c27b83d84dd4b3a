// The HTTP side of `serve`. It only reads.

import { createServer, type IncomingMessage, type Server } from 'node:http';
import { messageOf } from '#errors';
import { maskSecrets } from '#secrets';
import type { CampaignStatus } from '#store/catalogue/status';
import { dataIn, livePage } from '../page.js';
import { Throttled } from './throttled.js';

type Counts = 'points' | 'done' | 'failed' | 'total' | 'screened';
type Times = 'samplesPerSecond' | 'secondsLeft' | 'startedAt';

/** What the live page shows of a campaign while it runs. */
export interface CampaignProgress extends Pick<CampaignStatus, 'name' | 'state' | Counts | Times> {
  /** Those of the cluster that answer now; null for a campaign that is not on one. */
  workers: number | null;
  /** Why the run failed, or what keeps it from going on. */
  faults: string[];
  /** Like an ETag: it changes whenever the campaign's report may have. */
  stamp: string;
}

/** The campaigns that a server shows. */
export interface LiveCampaigns {
  progress(): Promise<CampaignProgress[]>;
  reportHtml(name: string): Promise<string>;
}

interface Reply {
  status?: number;
  type?: 'text/html' | 'application/json';
  headers?: Record<string, string>;
  body: string;
}

const COOLDOWN_MS = { min: 2_000, max: Infinity };
const MAX_CACHED_REPORTS = 8;

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[?::1\]?)$/i;

export function isLoopback(host: string): boolean {
  return LOOPBACK.test(host);
}

/**
 * With `isLocal`, a request must name this machine as its host. Otherwise any web page could read
 * the results by DNS rebinding: pointing a name of its own at 127.0.0.1.
 */
export function createLiveServer(campaigns: LiveCampaigns, isLocal: boolean): Server {
  const page = livePage();
  const reports = new ReportCache((name) => campaigns.reportHtml(name));

  async function answer({ method, url = '/', headers }: IncomingMessage): Promise<Reply> {
    if (method !== 'GET' && method !== 'HEAD') {
      return { status: 405, headers: { Allow: 'GET, HEAD' }, body: 'This server only reads.' };
    }
    if (isLocal && !isLoopback((headers.host ?? '').replace(/:\d+$/, ''))) {
      return { status: 403, body: 'Ask for localhost, or start the server with --host.' };
    }
    const [path, query] = url.split(/\?(.*)/s);
    if (path === '/') {
      return { type: 'text/html', body: page };
    }
    if (path === '/progress.json') {
      return { type: 'application/json', body: JSON.stringify(await campaigns.progress()) };
    }
    if (path !== '/report.json' && path !== '/report.html') {
      return { status: 404, body: 'There is no such page.' };
    }
    const parameters = new URLSearchParams(query);
    const name = parameters.get('campaign');
    const progress = (await campaigns.progress()).find((one) => one.name === name);
    if (progress === undefined) {
      return { status: 404, body: `The store has no campaign named "${name}".` };
    }
    const { stamp, html, json } = await reports.get(progress);
    if (path === '/report.html') {
      return { type: 'text/html', body: html };
    }
    return parameters.get('have') === stamp
      ? { status: 204, body: '' }
      : { type: 'application/json', body: `{"stamp":${JSON.stringify(stamp)},"data":${json}}` };
  }

  return createServer(async (request, response) => {
    const { status, type, headers, body } = await answer(request).catch(
      (error): Reply => ({ status: 503, body: maskSecrets(messageOf(error)) }),
    );
    response.writeHead(status ?? 200, {
      'Content-Type': `${type ?? 'text/plain'}; charset=utf-8`,
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
      ...headers,
    });
    response.end(body);
  });
}

interface LiveReport {
  /** The stamp from before the report was made, so the report is at least this new. */
  stamp: string;
  html: string;
  json: string;
}

interface CacheEntry {
  wantedStamp: string;
  made?: LiveReport;
  throttled: Throttled<LiveReport>;
}

/** An LRU cache of the latest report of each campaign that is being looked at. */
class ReportCache {
  private readonly entries = new Map<string, CacheEntry>();

  constructor(private readonly fetchHtml: (name: string) => Promise<string>) {}

  /** While a campaign runs, its report may lag behind its progress. */
  async get({ name, stamp, state }: CampaignProgress): Promise<LiveReport> {
    const known = this.entries.get(name);
    if (known?.made?.stamp === stamp) {
      return known.made;
    }
    // Once nothing runs there is no reason to wait.
    const skipsCooldown = state !== 'running' && known?.wantedStamp !== stamp;
    const entry = known === undefined || skipsCooldown ? this.newEntry(name) : known;
    entry.wantedStamp = stamp;
    this.keep(name, entry);
    return entry.throttled.get();
  }

  private newEntry(name: string): CacheEntry {
    const make = async () => {
      const stamp = entry.wantedStamp;
      const html = await this.fetchHtml(name);
      entry.made = { stamp, html, json: dataIn(html) };
      return entry.made;
    };
    const entry: CacheEntry = { wantedStamp: '', throttled: new Throttled(make, COOLDOWN_MS) };
    return entry;
  }

  private keep(name: string, entry: CacheEntry): void {
    this.entries.delete(name);
    this.entries.set(name, entry);
    for (const oldest of [...this.entries.keys()].slice(0, -MAX_CACHED_REPORTS)) {
      this.entries.delete(oldest);
    }
  }
}
