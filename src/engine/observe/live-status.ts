import { messageOf } from '#errors';
import type { CampaignStatus } from '#store/catalogue/status';
import type { Instance } from '../cluster/discovery.js';
import type { StoreClient } from '../store-client.js';

export interface LiveStatus extends CampaignStatus {
  /** The cluster's workers that answer now; null for a campaign that is not on a cluster. */
  workers: Instance[] | null;
  /** What keeps the campaign from going on, each with its fix. */
  faults: string[];
}

/** A campaign's status with the state of the cluster that runs it. */
export async function liveStatus(client: StoreClient, name: string): Promise<LiveStatus> {
  const status = await (await client.admin()).status(name);
  return withClusterState(client, status);
}

/** Through a cluster it comes from NATS if possible, which spares a workflow for every poll. */
export async function nextStatus(client: StoreClient, last: CampaignStatus): Promise<LiveStatus> {
  if (!client.isRemote) {
    return liveStatus(client, last.name);
  }
  const latest = await (await client.cluster()).progress.latest('status', last.name);
  if (latest?.value.run === last.run) {
    return withClusterState(client, latest.value);
  }
  return liveStatus(client, last.name).catch(() => withClusterState(client, last));
}

export function isOpenOnCluster({ engine, state }: CampaignStatus): boolean {
  return engine === 'cluster' && ['running', 'paused', 'interrupted'].includes(state);
}

async function withClusterState(client: StoreClient, status: CampaignStatus): Promise<LiveStatus> {
  if (!isOpenOnCluster(status)) {
    return { ...status, workers: null, faults: [] };
  }
  try {
    const link = await client.cluster();
    const faults = await link.findFaults(status.name);
    return { ...status, workers: link.discovery.instances('worker'), faults };
  } catch (error) {
    return { ...status, workers: null, faults: [messageOf(error)] };
  }
}
