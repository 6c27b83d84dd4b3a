import type { Command } from 'commander';
import {
  addCampaignCommand,
  type CampaignOptions,
  printResult,
  printWarnings,
  wholeNumber,
} from '../support.js';
import { formatCount } from '../text.js';

interface Options extends CampaignOptions {
  point: number;
  sample: number;
  out: string;
}

export function register(program: Command): void {
  addCampaignCommand(program, 'generate <file>', 'write the cell that a campaign would use')
    .option('--point <p>', 'the point, from 0', wholeNumber(0), 0)
    .option('--sample <s>', 'the sample, from 0', wholeNumber(0), 0)
    .requiredOption('-o, --out <cell>', 'the cell file to write')
    .action(generate);
}

async function generate(file: string, options: Options): Promise<void> {
  const { loadCampaign } = await import('../../campaign/load.js');
  const { generateCell } = await import('../../engine/single.js');
  const { writeCell } = await import('../../formats/cell-file.js');
  const campaign = await loadCampaign(file, { set: options.set, needs: 'geometry' });
  printWarnings(campaign.warnings);
  const cell = await generateCell(campaign, options);
  const { point, sample, out } = options;
  writeCell(out, cell);
  const count = cell.particles.length;
  printResult(
    options,
    { file: out, point, sample, count },
    () => `Wrote ${formatCount(count, 'particle')} to ${out}.`,
  );
}
