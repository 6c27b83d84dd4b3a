import { type Command, Option } from 'commander';
import { InputError } from '#errors';
import type { Row } from '#table';
import { addCampaignCommand, type CampaignOptions, readCampaign } from '../common.js';
import { formatRecord, formatTable, formatValue } from '../output/format.js';
import { EXIT, printResult, printWarnings } from '../output/print.js';
import { wholeNumber } from '../parsers.js';

interface Options extends CampaignOptions {
  point?: number;
  sample: number;
  cell?: string;
  image?: string;
  fields?: string;
}

export function register(program: Command): void {
  addCampaignCommand(program, 'solve <file>', "run a campaign's analysis on one cell")
    .option('--point <p>', 'the point, from 0', wholeNumber(0))
    .option('--sample <s>', 'the sample, from 0', wholeNumber(0), 0)
    .option('--cell <cell>', 'a cell file (JSON or CSV) in place of a generated cell')
    .addOption(
      new Option('--image <image>', 'a segmented scan in place of a cell').conflicts('cell'),
    )
    .option('--fields <out>', 'write the local fields: .vti for voxels, .vtu for meshes')
    .action(solve);
}

async function solve(file: string, options: Options): Promise<void> {
  const { homogenize } = await import('#operations/solve-cell');
  const { set, image, cell, point, sample, fields: fieldsFile } = options;
  const wantsFields = fieldsFile !== undefined;
  if (wantsFields && !/\.vt[iu]$/i.test(fieldsFile)) {
    throw new InputError(
      `Cannot write fields to ${fieldsFile}. Name a .vti file for voxels, or a .vtu file for meshes.`,
    );
  }
  const campaign = await readCampaign(file, { set, image, needs: cell ? 'materials' : 'all' });
  if (point === undefined && campaign.points.length > 1) {
    printWarnings([`solving the first of ${campaign.points.length} points; choose with --point`]);
  }

  const choice = { point, sample, cell, fields: wantsFields };
  const { row, curve, layers, fields } = await homogenize(campaign, choice);
  printResult(options, { ...row, curve, layers }, () => formatRecord(row) + describeCurve(curve));
  printWarnings(row.warning ? [String(row.warning)] : []);
  if (row.status !== 'ok') {
    console.error(`The sample is ${row.status}: ${row.reason}`);
    process.exitCode = EXIT.failedSamples;
  }
  if (wantsFields && fields !== undefined) {
    (await import('#formats/vtk/write')).writeFields(fieldsFile, fields);
  } else if (wantsFields && row.status === 'ok') {
    throw new InputError('This analysis has no local fields to write.');
  }
}

/** Only the columns that change are shown. */
function describeCurve(curve: Row[] = []): string {
  const names = Object.keys(curve[0] ?? {}).filter((name) =>
    curve.some((row) => row[name] !== curve[0][name]),
  );
  const rows = curve.map((row) => names.map((name) => formatValue(row[name])));
  return names.length === 0 ? '' : `\n\n${formatTable([names, ...rows])}`;
}
