// One cell or one sample of a campaign, with no store.

import { analysisOf, sampleColumns } from '../analyses/index.js';
import { computeSample } from '../analyses/sample.js';
import type { Campaign, Point } from '../campaign/campaign.js';
import { InputError, OperationError } from '../errors.js';
import { readImage } from '../formats/images/read.js';
import type { Cell } from '../geometry/cell.js';
import { requireMaterials } from '../mesh/voxel/labels.js';
import { createGenerator } from '../packing/generator.js';
import { candidateOf } from '../screening/search.js';
import type { Fields } from '../solvers/fields.js';
import type { Row } from '../table.js';

export interface SampleChoice {
  /** Both count from 0, which is the default. */
  point?: number;
  sample?: number;
}

export interface Homogenized {
  /** Its row of the samples table. */
  row: Row;
  /** Its rows of the curves and layers tables, if the analysis has them. */
  curve?: Row[];
  layers?: Row[];
  fields?: Fields;
}

/** The cell that the campaign uses for a sample. */
export function cellOfSample(
  campaign: Campaign,
  { point: index = 0, sample = 0 }: SampleChoice,
): Cell {
  const point = choosePoint(campaign, index, sample);
  if (point.recipe === undefined) {
    throw new InputError(`Point ${index} of "${campaign.name}" describes no particles to place.`);
  }
  const generator = createGenerator(point.recipe, point.filter, point.seed);
  const { cell, reason } = generator.generate(candidateOf(point, sample));
  if (cell === undefined) {
    throw new OperationError(`Sample ${sample} of point ${index} has no cell: ${reason}.`);
  }
  return cell;
}

/** Solves a sample of the campaign or, with the point's materials and analysis, a given cell. */
export function solveSample(
  campaign: Campaign,
  {
    point: index = 0,
    sample = 0,
    cell,
    wantFields,
  }: SampleChoice & { cell?: Cell; wantFields?: boolean },
): Homogenized {
  const chosen = choosePoint(campaign, index, sample);
  const point = cell ? forGivenCell(chosen, cell) : chosen;
  const image = point.image && readImage(point.image);
  if (image !== undefined) {
    requireMaterials(image, point.phases);
  }
  const candidate = analysisOf(point).takesCell ? candidateOf(point, sample) : sample;
  const { row, details, fields, error } = computeSample({
    point,
    sample,
    candidate,
    cell,
    image,
    wantFields,
  });
  if (error instanceof InputError) {
    throw error;
  }
  const lead = { point: index, ...point.swept };
  const blanks = Object.fromEntries(sampleColumns(point).map(({ name }) => [name, null]));
  const withLead = (rows?: Row[]) => rows?.map((detail) => ({ ...lead, sample, ...detail }));
  return {
    row: { ...lead, ...blanks, ...row },
    curve: withLead(details?.curves),
    layers: withLead(details?.layers),
    fields,
  };
}

function choosePoint({ name, points }: Campaign, index: number, sample: number): Point {
  if (points[index] === undefined) {
    throw new InputError(
      `"${name}" has no point ${index}. Its points are 0 to ${points.length - 1}.`,
    );
  }
  if (!Number.isInteger(sample) || sample < 0) {
    throw new InputError(`There is no sample ${sample}. Give a whole number from 0 up.`);
  }
  return points[index];
}

function forGivenCell(point: Point, { particles }: Cell): Point {
  const analysis = analysisOf(point);
  if (!analysis.takesCell) {
    throw new InputError(
      `The ${analysis.type} analysis works from the campaign's fields and takes no cell.`,
    );
  }
  for (const [index, { family = 0, coatingRatio }] of particles.entries()) {
    const phases = point.phases.families[family];
    if (analysis.type !== 'none' && (phases === undefined || (coatingRatio && !phases.coating))) {
      const lacking = phases
        ? 'a coating, but the campaign gives that family no coating.material'
        : 'no material in the campaign';
      throw new InputError(`Particle ${index} of the cell, of family ${family}, has ${lacking}.`);
    }
  }
  return { ...point, recipe: undefined, filter: undefined, image: undefined };
}
