import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import type { CoatingRule } from '../../geometry/cell.js';
import type { Inspection } from '../../packing/inspect.js';
import { addCommand, type CommonOptions, printResult } from '../support.js';
import { formatNumber, formatTable, formatValue } from '../text.js';

interface InspectOptions extends CommonOptions {
  size?: string;
  coatingRule: CoatingRule;
}

export function register(program: Command): void {
  const rule = new Option(
    '--coating-rule <rule>',
    'what the packing ratio counts around particles',
  );
  addCommand(
    program,
    'inspect <cell>',
    'measure a cell file: fraction, gap, packing and orientation',
  )
    .option('--size <edges>', 'the box of a file that gives none, such as 2,1,1')
    .addOption(rule.choices(['parallel', 'similar']).default('parallel'))
    .action(inspect);
}

async function inspect(file: string, options: InspectOptions): Promise<void> {
  const { parseSize } = await import('../../formats/cell-csv.js');
  const { readCell } = await import('../../formats/cell-file.js');
  const { inspectCell } = await import('../../packing/inspect.js');
  const refuse = (message: string): never => {
    throw new InputError(`--size: ${message}`);
  };
  const size = options.size === undefined ? undefined : parseSize(options.size, refuse);
  const cell = await readCell(file, { size });
  if (size?.some((edge, axis) => edge !== cell.size[axis])) {
    refuse(`${file} gives a box of its own, ${cell.size.join(' × ')}`);
  }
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
