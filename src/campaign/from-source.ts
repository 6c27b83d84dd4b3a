import type { Campaign } from './campaign.js';
import { type LoadOptions, loadCampaign } from './load.js';

/** What `loadCampaign` returned, or what it takes: a file's path or an object of the file's form. */
export type CampaignSource = Campaign | string | object;

export async function campaignFrom(
  source: CampaignSource,
  options?: LoadOptions,
): Promise<Campaign> {
  if (typeof source !== 'object' || source === null || !('sweptColumns' in source)) {
    return loadCampaign(source, options);
  }
  const campaign = source as Campaign;
  // An image changes what is valid, so the campaign is checked again with it.
  return options?.image === undefined ? campaign : loadCampaign(campaign.document, options);
}
