import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import { InputError } from '#errors';
import type { Cell } from '#numerics/geometry/cell';
import { sum } from '#numerics/math/scalars';
import type { MeshOptions } from '#numerics/mesh/tetra/options';
import type { Point } from '#spec/point';
import { addCampaignCommand, type CampaignOptions, readCampaign } from '../common.js';
import { formatRecord, kebabCase } from '../output/format.js';
import { printResult, printWarnings } from '../output/print.js';
import { positiveNumber, wholeNumber } from '../parsers.js';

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
  const { readCellArgument } = await import('../cell-argument.js');
  const cell = await readCellArgument(file, options.size);
  const quality = await (extension === '.vti' ? writeVoxels : writeTetrahedra)(cell, options);
  printResult(options, quality, () => `${formatRecord(quality)}\n\nWrote ${options.out}.`);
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
      printWarnings([`--${kebabCase(name)} is ignored: it applies to ${formats.join(', ')} only`]);
    }
  }
}

async function writeTetrahedra(cell: Cell, options: Options) {
  const { meshCell } = await import('#operations/mesh-cell');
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
  const { name, points } = await readCampaign(options.campaign, {
    set: options.set,
    needs: 'materials',
  });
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
  const { isFibreCell } = await import('#numerics/mesh/voxel/grid');
  const { voxelizeToFields } = await import('#numerics/mesh/voxel/fields');
  const { writeFields } = await import('#formats/vtk/write');
  const wanted = elements === undefined ? resolution : resolutionFor(elements, isFibreCell(cell));
  const fields = voxelizeToFields(cell, wanted);
  writeFields(out, fields);
  const [x, y, z] = fields.shape;
  const fractions = fields.cellData.find(({ name }) => name === 'fraction')?.values ?? [];
  return {
    nodes: (x + 1) * (y + 1) * (z + 1),
    elements: x * y * z,
    meanShapeFactor: null,
    minShapeFactor: null,
    meshedFraction: sum(fractions) / (x * y * z),
  };
}
