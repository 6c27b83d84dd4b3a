import { type Command, InvalidArgumentError } from 'commander';
import { parseNumber } from '#formats/text/numbers';
import { addCampaignCommand, type CampaignOptions, readCampaign } from '../common.js';
import { printResult } from '../output/print.js';

interface EstimateOptions extends CampaignOptions {
  packingRatio?: number;
}

export function register(program: Command): void {
  addCampaignCommand(program, 'estimate <file>', 'give the mean-field estimates, with no cell')
    .option('--packing-ratio <ratio>', 'the packing ratio for the MRP models, 0 to 1', parseRatio)
    .action(async (file: string, options: EstimateOptions) => {
      const { estimate } = await import('#operations/estimate');
      const { formatEstimates } = await import('../output/estimates.js');
      const campaign = await readCampaign(file, { set: options.set, needs: 'estimate' });
      const rows = await estimate(campaign, {
        packingRatio: options.packingRatio,
        onDiluteSolve: (shape) => console.error(`Solving for the dilute tensor of a ${shape}`),
      });
      printResult(options, rows, () => formatEstimates(campaign, rows));
    });
}

function parseRatio(text: string): number {
  const ratio = parseNumber(text) ?? Number.NaN;
  if (!(ratio >= 0 && ratio <= 1)) {
    throw new InvalidArgumentError('Give a number from 0 to 1, such as 0.05.');
  }
  return ratio;
}
