import type { Command } from 'commander';
import {
  addCampaignCommand,
  type CampaignOptions,
  memorySize,
  positiveNumber,
  printWarnings,
  wholeNumber,
} from '../support.js';

interface Options extends CampaignOptions {
  workers?: number;
  memory?: number;
  cluster?: boolean;
  detach?: boolean;
  retryFailed?: boolean;
  window?: number;
  batchSeconds?: number;
}

export function register(program: Command): void {
  addCampaignCommand(program, 'run <file>', 'run a campaign, or resume it')
    .option(
      '--workers <n>',
      'threads on this machine (default: one for each core)',
      wholeNumber(1, 1024),
    )
    .option('--memory <size>', 'what those threads may use together, such as 8GB', memorySize)
    .option('--cluster', 'run on the cluster at TEMPORAL_ADDRESS and NATS_URL')
    .option('--detach', 'return once the campaign is running')
    .option('--retry-failed', 'compute again the samples that are stored as failed')
    .option('--window <n>', 'point workflows that run at once (default: 32)', wholeNumber(1, 400))
    .option('--batch-seconds <s>', 'the estimated work in one activity', positiveNumber)
    .action(run);
}

async function run(file: string, options: Options): Promise<void> {
  const { loadCampaign } = await import('../../campaign/load.js');
  const campaign = await loadCampaign(file, { set: options.set });
  printWarnings(campaign.warnings);
  const { followRun, printDetached } = await import('../follow-run.js');
  const { window, batchSeconds, detach, cluster } = options;
  if (detach && !cluster) {
    const { runInBackground } = await import('../background.js');
    const { summarize } = await import('../../engine/run.js');
    const status = await runInBackground(campaign.name, options.store);
    return printDetached(summarize(campaign.name, status), options);
  }
  const pace = {
    ...(window && { window }),
    ...(batchSeconds && { batchSeconds: { least: batchSeconds, most: batchSeconds } }),
  };
  return followRun(campaign, { ...options, pace });
}
