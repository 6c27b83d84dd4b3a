import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { Point } from '../../campaign/campaign.js';
import { InputError } from '../../errors.js';
import type { Cell } from '../../geometry/cell.js';
import type { MeshOptions } from '../../mesh/tetra/options.js';
import {
  addCampaignCommand,
  type CampaignOptions,
  positiveNumber,
  printResult,
  printWarnings,
  wholeNumber,
} from '../support.js';
import { formatRecord } from '../text.js';

const DEFAULT_RESOLUTION = 64;
const MAX_RESOLUTION = 512;

interface Options extends CampaignOptions, MeshOptions {
  out: string;
  size?: string;
  resolution?: number;
  campaign?: string;
  point?: number;
}

const TETRAHEDRA = ['.msh', '.inp', '.vtu'];

/** The formats that each option applies to. */
const APPLIES_TO: Partial<Record<keyof Options, string[]>> = {
  order: TETRAHEDRA,
  surfaceError: TETRAHEDRA,
  interfaceRefinement: TETRAHEDRA,
  gapRefinement: TETRAHEDRA,
  resolution: ['.vti'],
  campaign: ['.inp'],
};

export function register(program: Command): void {
  addCampaignCommand(program, 'mesh <cell>', 'mesh a cell for Gmsh, Abaqus, CalculiX or ParaView')
    .requiredOption('-o, --out <file>', 'tetrahedra as .msh, .inp or .vtu, or voxels as .vti')
    .option('--size <edges>', 'the box of a cell file that gives none, such as 2,1,1')
    .option('--elements <n>', 'about how many elements to make', wholeNumber(1))
    .option('--order <1|2>', '4-node or curved 10-node elements (default: 2)', wholeNumber(1, 2))
    .option(
      '--surface-error <share>',
      "an edge's greatest distance from a surface, over its radius",
      share,
    )
    .option(
      '--interface-refinement <factor>',
      'makes elements at interfaces this much smaller',
      positiveNumber,
    )
    .option(
      '--gap-refinement <factor>',
      'makes elements in thin gaps this much smaller',
      positiveNumber,
    )
    .addOption(
      new Option('--resolution <n>', `voxels along an edge (default: ${DEFAULT_RESOLUTION})`)
        .argParser(wholeNumber(1, MAX_RESOLUTION))
        .conflicts('elements'),
    )
    .option('--campaign <file>', 'gives an .inp deck its materials and its load')
    .option('--point <p>', "the campaign's point, from 0", wholeNumber(0))
    .action(mesh);
}

/** The mesher checks the range. */
function share(text: string): number {
  return text.endsWith('%') ? positiveNumber(text.slice(0, -1)) / 100 : positiveNumber(text);
}

async function mesh(file: string, options: Options): Promise<void> {
  const extension = extname(options.out).toLowerCase();
  checkOptions(options, extension);
  const cell = await cellIn(file, options.size);
  const figures = await (extension === '.vti' ? writeVoxels : writeTetrahedra)(cell, options);
  printResult(options, figures, () => `${formatRecord(figures)}\n\nWrote ${options.out}.`);
}

async function cellIn(file: string, edges: string | undefined): Promise<Cell> {
  const { parseSize } = await import('../../formats/cell-csv.js');
  const { readCell } = await import('../../formats/cell-file.js');
  const refuse = (message: string): never => {
    throw new InputError(`--size: ${message}`);
  };
  const size = edges === undefined ? undefined : parseSize(edges, refuse);
  const cell = await readCell(file, { size });
  if (size?.some((edge, axis) => edge !== cell.size[axis])) {
    refuse(`${file} gives a box of its own, ${cell.size.join(' × ')}`);
  }
  return cell;
}

function checkOptions(options: Options, extension: string): void {
  if (![...TETRAHEDRA, '.vti'].includes(extension)) {
    throw new InputError(
      `Cannot write a mesh to ${options.out}. End its name in .msh, .inp, .vtu or .vti.`,
    );
  }
  if (
    options.campaign === undefined &&
    (options.point !== undefined || options.set !== undefined)
  ) {
    throw new InputError('--point and --set need a --campaign.');
  }
  for (const [name, formats] of Object.entries(APPLIES_TO)) {
    if (options[name as keyof Options] !== undefined && !formats.includes(extension)) {
      const flag = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
      printWarnings([`--${flag} is ignored: it applies to ${formats.join(', ')} only`]);
    }
  }
}

async function writeTetrahedra(cell: Cell, options: Options) {
  const { meshCell } = await import('../../analyses/mesh-cell.js');
  const { out, elements, order, surfaceError, interfaceRefinement, gapRefinement } = options;
  const sizing = { elements, order, surfaceError, interfaceRefinement, gapRefinement };
  const { mesh, warnings } = meshCell(cell, { out, ...sizing, ...(await chosenPoint(options)) });
  printWarnings(warnings);
  return { ...mesh.quality };
}

async function chosenPoint(options: Options): Promise<{ point?: Point; title?: string }> {
  if (options.campaign === undefined) {
    return {};
  }
  const { loadCampaign } = await import('../../campaign/load.js');
  const { name, points, warnings } = await loadCampaign(options.campaign, {
    set: options.set,
    needs: 'materials',
  });
  printWarnings(warnings);
  const index = options.point ?? 0;
  if (index >= points.length) {
    throw new InputError(`${name} has no point ${index}: its last is ${points.length - 1}.`);
  }
  if (options.point === undefined && points.length > 1) {
    printWarnings([`taking the first of ${points.length} points; choose with --point`]);
  }
  return { point: points[index], title: `Campaign ${name}, point ${index}.` };
}

/** A cell of fibres has one layer of voxels. */
function resolutionFor(elements: number, oneLayer: boolean): number {
  const resolution = Math.round(elements ** (oneLayer ? 1 / 2 : 1 / 3));
  if (resolution > MAX_RESOLUTION) {
    throw new InputError(
      `--elements ${elements} needs ${resolution} voxels along an edge, and the limit is ${MAX_RESOLUTION}.`,
    );
  }
  return resolution;
}

async function writeVoxels(cell: Cell, options: Options) {
  const { out, elements, resolution = DEFAULT_RESOLUTION } = options;
  const { isFibreCell } = await import('../../mesh/voxel/shape.js');
  const { voxelizeToFields } = await import('../../mesh/voxel/fields.js');
  const { writeFields } = await import('../../formats/vtk/write.js');
  const wanted = elements === undefined ? resolution : resolutionFor(elements, isFibreCell(cell));
  const fields = voxelizeToFields(cell, wanted);
  writeFields(out, fields);
  const [x, y, z] = fields.shape;
  const fractions: Iterable<number> =
    fields.cellData.find(({ name }) => name === 'fraction')?.values ?? [];
  let filled = 0;
  for (const fraction of fractions) {
    filled += fraction;
  }
  return {
    nodes: (x + 1) * (y + 1) * (z + 1),
    elements: x * y * z,
    meanShapeFactor: null,
    minShapeFactor: null,
    meshedFraction: filled / (x * y * z),
  };
}
