// A store's campaigns as `serve` shows them.

import { messageOf } from '#errors';
import type { CampaignProgress, LiveCampaigns } from '#report/live/server';
import { Throttled } from '#report/live/throttled';
import { maskSecrets } from '#secrets';
import type { CampaignStatus } from '#store/catalogue/status';
import type { StoreOptions } from '../options.js';
import { StoreClient } from '../store-client.js';
import { isOpenOnCluster, type LiveStatus, nextStatus } from './live-status.js';

const PROGRESS_COOLDOWN_MS = { min: 800, max: 5_000 };

/** Through a cluster each list costs a workflow, so between lists the statuses come from NATS. */
const LIST_COOLDOWN_MS = { local: { min: 800, max: 30_000 }, remote: { min: 10_000, max: 30_000 } };

export class StoreView implements LiveCampaigns {
  private readonly list: Throttled<void>;
  private readonly latest = new Throttled(() => this.readProgress(), PROGRESS_COOLDOWN_MS);
  /** What is known of each campaign, which may be newer than the list. */
  private statuses: CampaignStatus[] = [];

  private constructor(
    private readonly options: StoreOptions,
    private client: StoreClient,
  ) {
    const cooldown = client.isRemote ? LIST_COOLDOWN_MS.remote : LIST_COOLDOWN_MS.local;
    this.list = new Throttled(() => this.readList(), cooldown);
  }

  /** Fails at once if the catalogue or the cluster cannot be reached. */
  static async open(options: StoreOptions): Promise<StoreView> {
    const view = new StoreView(options, await StoreClient.open(options));
    try {
      await view.list.get();
      return view;
    } catch (error) {
      await view.close();
      throw error;
    }
  }

  progress(): Promise<CampaignProgress[]> {
    return this.latest.get();
  }

  reportHtml(name: string): Promise<string> {
    return this.client.reportHtml(name);
  }

  close(): Promise<void> {
    return this.client.close();
  }

  private async readList(): Promise<void> {
    // The first run may make the catalogue only after the server has started.
    if (this.statuses.length === 0 && !this.client.isRemote) {
      const stale = this.client;
      this.client = await StoreClient.open(this.options);
      await stale.close();
    }
    this.statuses = await (await this.client.admin()).list();
  }

  private async readProgress(): Promise<CampaignProgress[]> {
    // While the coordinator is away, the statuses from NATS are still shown.
    const listFaults = await this.list.get().then(
      () => [],
      (error) => (this.statuses.length > 0 ? [messageOf(error)] : Promise.reject(error)),
    );
    const refreshed = (status: CampaignStatus) =>
      isOpenOnCluster(status) ? nextStatus(this.client, status).catch(() => status) : status;
    this.statuses = await Promise.all(this.statuses.map(refreshed));
    return this.statuses.map((status) => progressOf(status, listFaults));
  }
}

function progressOf(
  status: CampaignStatus & Partial<LiveStatus>,
  listFaults: string[],
): CampaignProgress {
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
