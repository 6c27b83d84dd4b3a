import { type Command, Option } from 'commander';
import type { CoatingRule } from '#numerics/geometry/cell';
import type { Inspection } from '#numerics/packing/measures/inspect';
import { addCommand, type CommonOptions } from '../common.js';
import { formatNumber, formatTable, formatValue } from '../output/format.js';
import { printResult } from '../output/print.js';

interface InspectOptions extends CommonOptions {
  size?: string;
  coatingRule: CoatingRule;
}

export function register(program: Command): void {
  const summary = 'measure a cell file: fraction, gap, packing and orientation';
  const meaning = 'what the packing ratio counts around particles';
  const rule = new Option('--coating-rule <rule>', meaning).choices(['parallel', 'similar']);
  addCommand(program, 'inspect <cell>', summary)
    .option('--size <edges>', 'the box of a file that gives none, such as 2,1,1')
    .addOption(rule.default('parallel'))
    .action(inspect);
}

async function inspect(file: string, options: InspectOptions): Promise<void> {
  const { readCellArgument } = await import('../cell-argument.js');
  const { inspectCell } = await import('#numerics/packing/measures/inspect');
  const cell = await readCellArgument(file, options.size);
  const inspection = inspectCell(cell, options.coatingRule);
  printResult(options, inspection, () => describe(inspection));
}

function describe(inspection: Inspection): string {
  const { count, size, achievedFraction, minGap, packingRatio, coatingRule } = inspection;
  const tensorRows = (inspection.orientationTensor ?? []).map((row, index) => [
    index === 0 ? 'orientationTensor' : '',
    row.map((value) => value.toFixed(4).padStart(7)).join(' '),
  ]);
  return formatTable([
    ['count', String(count)],
    ['size', size.map((edge) => formatNumber(edge)).join(' × ')],
    ['achievedFraction', formatNumber(achievedFraction)],
    ['minGap', minGap === null ? '-' : `${formatNumber(minGap)} of the shortest edge`],
    ['packingRatio', `${formatValue(packingRatio)} (${coatingRule} coatings)`],
    ...tensorRows,
  ]);
}
