// A store's campaigns as `serve` shows them.

import { messageOf } from '../../errors.js';
import type { Progress } from '../../report/live/progress.js';
import type { CampaignSource } from '../../report/live/server.js';
import { Throttled } from '../../report/live/throttled.js';
import { maskSecrets } from '../../secrets.js';
import type { CampaignStatus } from '../../store/catalogue/status.js';
import { Campaigns } from '../campaigns.js';
import type { StoreOptions } from '../options.js';
import { fetchReport } from './fetch-report.js';
import { type LiveStatus, nextStatus } from './live-status.js';

const PROGRESS_REST_MS = { least: 800, most: 5_000 };

/** Through a cluster each list costs a workflow, so between lists the news comes from NATS. */
const LIST_REST_MS = { local: 800, remote: 10_000, most: 30_000 };

export class StoreView implements CampaignSource {
  private readonly list: Throttled<void>;
  private readonly latest = new Throttled(
    () => this.readProgress(),
    PROGRESS_REST_MS.least,
    PROGRESS_REST_MS.most,
  );
  /** What is known of each campaign, which may be newer than the list. */
  private statuses: CampaignStatus[] = [];

  private constructor(
    private readonly options: StoreOptions,
    private campaigns: Campaigns,
  ) {
    const rest = campaigns.isRemote ? LIST_REST_MS.remote : LIST_REST_MS.local;
    this.list = new Throttled(() => this.readList(), rest, LIST_REST_MS.most);
  }

  /** Fails at once if the catalogue or the cluster cannot be reached. */
  static async open(options: StoreOptions): Promise<StoreView> {
    const view = new StoreView(options, await Campaigns.open(options));
    try {
      await view.list.get();
      return view;
    } catch (error) {
      await view.close();
      throw error;
    }
  }

  progress(): Promise<Progress[]> {
    return this.latest.get();
  }

  reportHtml(name: string): Promise<string> {
    return fetchReport(this.campaigns, name);
  }

  close(): Promise<void> {
    return this.campaigns.close();
  }

  private async readList(): Promise<void> {
    // The first run may make the catalogue only after the server has started.
    if (this.statuses.length === 0 && !this.campaigns.isRemote) {
      const stale = this.campaigns;
      this.campaigns = await Campaigns.open(this.options);
      await stale.close();
    }
    this.statuses = await (await this.campaigns.desk()).list();
  }

  private async readProgress(): Promise<Progress[]> {
    // A coordinator that is away for a moment must not take NATS's news with it.
    const listFaults = await this.list.get().then(
      () => [],
      (error) => (this.statuses.length > 0 ? [messageOf(error)] : Promise.reject(error)),
    );
    const isOpenOnCluster = ({ engine, state }: CampaignStatus) =>
      engine === 'cluster' && ['running', 'paused', 'interrupted'].includes(state);
    const refreshed = (status: CampaignStatus) =>
      isOpenOnCluster(status) ? nextStatus(this.campaigns, status).catch(() => status) : status;
    this.statuses = await Promise.all(this.statuses.map(refreshed));
    return this.statuses.map((status) => progressOf(status, listFaults));
  }
}

function progressOf(status: CampaignStatus & Partial<LiveStatus>, listFaults: string[]): Progress {
  const { name, state, points, done, failed, total, screened, run, reason, faults = [] } = status;
  return {
    name,
    state,
    points,
    done,
    failed,
    total,
    screened,
    samplesPerSecond: status.samplesPerSecond,
    secondsLeft: status.secondsLeft,
    workers: status.workers?.length ?? null,
    faults: [...new Set([...(reason ? [reason] : []), ...faults, ...listFaults])].map(maskSecrets),
    startedAt: status.startedAt,
    stamp: [run, state, done, failed, total, screened].join(),
  };
}
