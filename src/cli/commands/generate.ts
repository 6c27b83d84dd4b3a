import type { Command } from 'commander';
import { addCampaignCommand, type CampaignOptions, readCampaign } from '../common.js';
import { formatCount } from '../output/format.js';
import { printResult } from '../output/print.js';
import { wholeNumber } from '../parsers.js';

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
  const { generateCell } = await import('#operations/solve-cell');
  const { writeCell } = await import('#formats/cells/file');
  const campaign = await readCampaign(file, { set: options.set, needs: 'geometry' });
  const cell = await generateCell(campaign, options);
  const { point, sample, out } = options;
  writeCell(out, cell);
  const count = cell.particles.length;
  const text = `Wrote ${formatCount(count, 'particle')} to ${out}.`;
  printResult(options, { file: out, point, sample, count }, () => text);
}
