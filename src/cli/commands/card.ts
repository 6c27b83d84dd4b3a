import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '#errors';
import { addCommand, type CommonOptions } from '../common.js';
import { printResult, printWarnings } from '../output/print.js';
import { wholeNumber } from '../parsers.js';

interface CardOptions extends CommonOptions {
  point?: number;
  out?: string;
}

export function register(program: Command): void {
  addCommand(program, 'card <name>', "write a point's mean tensor as an Abaqus material")
    .option('--point <p>', 'the point of the sweep, from 0', wholeNumber(0))
    .option('-o, --out <file>', 'the file to write; stdout if absent')
    .action(card);
}

async function card(name: string, options: CardOptions): Promise<void> {
  const { store, point, out } = options;
  const { checkCampaignName } = await import('#campaign/name');
  checkCampaignName(name);
  const summary = join(store, name, 'summary.arrow');
  if (!existsSync(summary)) {
    throw new InputError(
      `${store} has no summary of a campaign named ${name}. It is written when a run ends, or by \`rvesweep export NAME --format arrow\`.`,
    );
  }
  const { pointCard } = await import('#operations/material-card');
  const { writeWhole } = await import('#formats/pending-file');
  const result = await pointCard(summary, name, point);
  printWarnings(result.warnings);
  if (out !== undefined) {
    writeWhole(out, [result.card]);
  }
  printResult(options, result, () => (out ? `Wrote ${out}.` : result.card.trimEnd()));
}
