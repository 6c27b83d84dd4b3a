// One cell or one sample of a campaign, with no store.

import { analysisOf } from '#analyses/registry';
import { type CampaignSource, campaignFrom } from '#campaign/load';
import { cellSchema } from '#campaign/schema/geometry-schema';
import { InputError, OperationError } from '#errors';
import { checkFit, readCell } from '#formats/cells/file';
import { parseCellJson } from '#formats/cells/json';
import type { Cell } from '#numerics/geometry/cell';
import type { Fields } from '#numerics/mesh/fields';
import { createGenerator } from '#numerics/packing/generator';
import { sampleColumns } from '#sample/columns';
import { computeSample } from '#sample/compute';
import { candidateOf } from '#sample/screening/find-candidate';
import type { GivenCell } from '#sample/sources/given-cell';
import { requireFamilies } from '#sample/sources/given-cell';
import { isPacked } from '#sample/sources/particles';
import { sourceOf } from '#sample/sources/registry';
import type { Campaign, Point } from '#spec/point';
import type { Row } from '#table';

/** What a cell that is given as an object is called in messages. */
const OBJECT_NAME = 'the cell';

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
  const { point: chosen, sample } = choose(campaign, choice);
  // An analysis that takes no cell may still describe one.
  const point = { ...chosen, analysis: { type: 'none' } };
  if (!isPacked(point)) {
    throw new InputError(
      `Point ${chosen.index} of "${campaign.name}" describes no particles to place.`,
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
  const given = options.cell === undefined ? undefined : await givenCell(options.cell, campaign);
  const point = given ? pointForCell(chosen, given.cell) : chosen;
  const { row, details, fields, error } = await computeSample({
    point,
    sample,
    content: given ?? readAttachment(point),
    candidate: candidateOf(point, sample),
    wantFields: options.fields,
    signal: new AbortController().signal,
  });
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

function readAttachment(point: Point): unknown {
  const attachment = sourceOf(point).attachment?.(point);
  const content = attachment?.read();
  attachment?.check(content);
  return content;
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

/** A file that states no box takes the campaign's. An object is checked as a file would be. */
async function givenCell(source: Cell | string, { document }: Campaign): Promise<GivenCell> {
  // A point without its own geometry does not carry this section.
  const section = cellSchema.safeParse(document.cell).data ?? {};
  const { coatingRule } = section;
  if (typeof source === 'string') {
    return { cell: await readCell(source, { size: section.size }), coatingRule };
  }
  const text = JSON.stringify(source);
  const { size = [1, 1, 1], particles, nameOf } = parseCellJson(text, OBJECT_NAME);
  checkFit({ size, particles }, OBJECT_NAME, nameOf);
  return { cell: { size, particles }, coatingRule };
}

/** The point without its own geometry, once it is sure to have a material for every particle. */
function pointForCell(point: Point, cell: Cell): Point {
  const { type, takesCell } = analysisOf(point);
  if (!takesCell) {
    throw new InputError(
      `The ${type} analysis works from the campaign's fields and takes no cell.`,
    );
  }
  if (type !== 'none') {
    requireFamilies(cell, point.phases);
  }
  return { ...point, recipe: undefined, filter: undefined, image: undefined, source: undefined };
}
