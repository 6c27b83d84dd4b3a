// One cell or one sample of a campaign, with no store.

import { analysisOf, sampleColumns } from '../analyses/index.js';
import { computeSample } from '../analyses/sample.js';
import type { Campaign, Point } from '../campaign/campaign.js';
import { type CampaignSource, campaignFrom } from '../campaign/from-source.js';
import { InputError, OperationError } from '../errors.js';
import { readImage } from '../formats/images/read.js';
import type { Cell } from '../geometry/cell.js';
import { requireMaterials } from '../mesh/voxel/labels.js';
import { createGenerator } from '../packing/generator.js';
import { candidateOf } from '../screening/search.js';
import type { Fields } from '../solvers/fields.js';
import type { Row } from '../table.js';
import { cellSection, givenCell, pointForCell } from './given-cell.js';

export interface SampleChoice {
  /** Both count from 0, which is the default. */
  point?: number;
  sample?: number;
}

export interface HomogenizeOptions extends SampleChoice {
  /** A cell, or the path of a cell file, in place of a generated one. */
  cell?: Cell | string;
  /** The path of a segmented scan, in place of a generated cell. */
  image?: string;
  /** Also return the local fields. */
  fields?: boolean;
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
export async function generateCell(
  source: CampaignSource,
  choice: SampleChoice = {},
): Promise<Cell> {
  const campaign = await campaignFrom(source, { needs: 'geometry' });
  const { point, sample } = choose(campaign, choice);
  if (point.recipe === undefined) {
    throw new InputError(
      `Point ${point.index} of "${campaign.name}" describes no particles to place.`,
    );
  }
  const generator = createGenerator(point.recipe, point.filter, point.seed);
  const { cell, reason } = generator.generate(candidateOf(point, sample));
  if (cell === undefined) {
    throw new OperationError(`Sample ${sample} of point ${point.index} has no cell: ${reason}.`);
  }
  return cell;
}

/** Runs the campaign's analysis on one cell, on the calling thread. Nothing is stored. */
export async function homogenize(
  source: CampaignSource,
  options: HomogenizeOptions = {},
): Promise<Homogenized> {
  const needs = options.cell === undefined ? 'all' : 'materials';
  const campaign = await campaignFrom(source, { image: options.image, needs });
  const { point: chosen, sample } = choose(campaign, options);
  const cell = options.cell === undefined ? undefined : await givenCell(options.cell, campaign);
  const point = cell ? pointForCell(chosen, cell) : chosen;
  const image = point.image && readImage(point.image);
  if (image !== undefined) {
    requireMaterials(image, point.phases);
  }
  const candidate = analysisOf(point).takesCell ? candidateOf(point, sample) : sample;
  const { coatingRule } = cellSection(campaign);
  const request = {
    point,
    sample,
    candidate,
    cell,
    coatingRule,
    image,
    wantFields: options.fields,
  };
  const { row, details, fields, error } = computeSample(request);
  if (error instanceof InputError) {
    throw error;
  }
  const lead = { point: point.index, ...point.swept };
  const blanks = Object.fromEntries(sampleColumns(point).map(({ name }) => [name, null]));
  const withLead = (rows?: Row[]) => rows?.map((detail) => ({ ...lead, sample, ...detail }));
  return {
    row: { ...lead, ...blanks, ...row },
    curve: withLead(details?.curves),
    layers: withLead(details?.layers),
    fields,
  };
}

function choose(
  { name, points }: Campaign,
  { point = 0, sample = 0 }: SampleChoice,
): { point: Point; sample: number } {
  if (points[point] === undefined) {
    throw new InputError(
      `"${name}" has no point ${point}. Its points are 0 to ${points.length - 1}.`,
    );
  }
  if (!Number.isInteger(sample) || sample < 0) {
    throw new InputError(`There is no sample ${sample}. Give a whole number from 0 up.`);
  }
  return { point: points[point], sample };
}
