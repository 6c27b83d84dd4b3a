import { messageOf } from '../../errors.js';
import type { CampaignStatus } from '../../store/catalogue/status.js';
import type { Campaigns } from '../campaigns.js';
import type { Member } from '../cluster/roll-call.js';

export interface LiveStatus extends CampaignStatus {
  /** The cluster's workers that answer now; null for a campaign that is not on a cluster. */
  workers: Member[] | null;
  /** What keeps the campaign from going on, each with its fix. */
  faults: string[];
}

/** A campaign's status with the state of the cluster that runs it. */
export async function liveStatus(campaigns: Campaigns, name: string): Promise<LiveStatus> {
  const status = await (await campaigns.desk()).status(name);
  return withClusterState(campaigns, status);
}

/**
 * The next status for a watcher. Through a cluster it comes from NATS while there is news,
 * which spares the coordinator a workflow for every look.
 */
export async function nextStatus(campaigns: Campaigns, last: CampaignStatus): Promise<LiveStatus> {
  if (!campaigns.isRemote) {
    return liveStatus(campaigns, last.name);
  }
  const news = await (await campaigns.cluster()).progress.latest('status', last.name);
  if (news?.value.run === last.run) {
    return withClusterState(campaigns, news.value);
  }
  return liveStatus(campaigns, last.name).catch(() => withClusterState(campaigns, last));
}

async function withClusterState(campaigns: Campaigns, status: CampaignStatus): Promise<LiveStatus> {
  if (status.engine !== 'cluster' || !['running', 'paused', 'interrupted'].includes(status.state)) {
    return { ...status, workers: null, faults: [] };
  }
  try {
    const link = await campaigns.cluster();
    const { findFaults } = await import('../cluster/health.js');

    const faults = await findFaults(link, status.name);
    return { ...status, workers: link.rollCall.members('worker'), faults };
  } catch (error) {
    return { ...status, workers: null, faults: [messageOf(error)] };
  }
}
