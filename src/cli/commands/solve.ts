import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import type { Row } from '../../table.js';
import {
  addCampaignCommand,
  type CampaignOptions,
  EXIT,
  printResult,
  printWarnings,
  wholeNumber,
} from '../support.js';
import { formatRecord, formatTable, formatValue } from '../text.js';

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
  const { loadCampaign } = await import('../../campaign/load.js');
  const { homogenize } = await import('../../engine/single.js');

  const { set, image, cell, point, sample } = options;
  if (options.fields !== undefined && !/\.vt[iu]$/i.test(options.fields)) {
    throw new InputError(
      `Cannot write fields to ${options.fields}. Name a .vti file for voxels, or a .vtu file for meshes.`,
    );
  }
  const campaign = await loadCampaign(file, {
    set,
    image,
    needs: cell ? 'materials' : 'all',
  });
  printWarnings(campaign.warnings);
  if (point === undefined && campaign.points.length > 1) {
    printWarnings([`solving the first of ${campaign.points.length} points; choose with --point`]);
  }

  const wantFields = options.fields !== undefined;
  const { row, curve, layers, fields } = await homogenize(campaign, {
    point,
    sample,
    cell,
    fields: wantFields,
  });
  printResult(options, { ...row, curve, layers }, () => formatRecord(row) + describeCurve(curve));
  printWarnings(row.warning ? [String(row.warning)] : []);
  if (row.status !== 'ok') {
    console.error(`The sample is ${row.status}: ${row.reason}`);
    process.exitCode = EXIT.failedSamples;
  }
  if (options.fields !== undefined && fields !== undefined) {
    (await import('../../formats/vtk/write.js')).writeFields(options.fields, fields);
  } else if (wantFields && row.status === 'ok') {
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
