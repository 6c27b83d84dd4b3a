import type { Command } from 'commander';
import type { RunOptions } from '#engine/options';
import { addCampaignCommand, type CampaignOptions, readCampaign } from '../common.js';
import { memorySize, positiveNumber, wholeNumber } from '../parsers.js';

interface Options extends CampaignOptions, Omit<RunOptions, 'store'> {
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
  const campaign = await readCampaign(file, { set: options.set });
  const { followRun, printDetached } = await import('../follow-run.js');
  const { window, batchSeconds, detach, cluster } = options;
  if (detach && !cluster) {
    const { runInBackground } = await import('../background.js');
    const { runSummaryOf } = await import('#engine/run');
    const status = await runInBackground(campaign.name, options.store);
    return printDetached(runSummaryOf(campaign.name, status), options);
  }
  const scheduling = {
    ...(window && { window }),
    ...(batchSeconds && { batchSeconds: { least: batchSeconds, most: batchSeconds } }),
  };
  return followRun(campaign, { ...options, pace: scheduling });
}
