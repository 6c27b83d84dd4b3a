import type { Scheduling } from '#activities/contract';
import type { CampaignStatus } from '#store/catalogue/status';

export interface StoreOptions {
  /** The store's folder; `RVESWEEP_STORE` or `rvesweep-data` if absent. */
  store?: string;
  /** Use the cluster at `TEMPORAL_ADDRESS` and `NATS_URL`, not this machine. */
  cluster?: boolean;
}

export interface RunOptions extends StoreOptions {
  /** Threads on this machine; one for each core if absent. */
  workers?: number;
  /** The bytes that those threads may use together. */
  memory?: number;
  /** On a cluster, return as soon as the campaign is running. */
  detach?: boolean;
  /** Compute again the samples that are stored as failed or unconverged. */
  retryFailed?: boolean;
  /** How the work is batched and spread. No result depends on it. */
  pace?: Partial<Scheduling>;
  /** Stops a run on this machine. On a cluster it only stops following the campaign. */
  signal?: AbortSignal;
  onProgress?(status: CampaignStatus): void;
  /** Called with what the user should know at once, such as that no worker is polling. */
  onNotice?(message: string): void;
}
