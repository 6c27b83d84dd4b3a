// A cell from elsewhere, solved with a campaign's materials and analysis.

import { analysisOf } from '../analyses/index.js';
import type { Campaign, Point } from '../campaign/campaign.js';
import { cellSchema } from '../campaign/geometry-schema.js';
import { InputError } from '../errors.js';
import { checkFit } from '../formats/cell-check.js';
import { readCell } from '../formats/cell-file.js';
import { parseCellJson } from '../formats/cell-json.js';
import type { Cell } from '../geometry/cell.js';

const OBJECT_NAME = 'the cell';

/** The campaign's `cell` section, which a point without its own geometry does not carry. */
export function cellSection({ document }: Campaign) {
  return cellSchema.safeParse(document.cell).data ?? {};
}

/** A file that states no box takes the campaign's. An object is checked as a file would be. */
export async function givenCell(source: Cell | string, campaign: Campaign): Promise<Cell> {
  if (typeof source === 'string') {
    return readCell(source, { size: cellSection(campaign).size });
  }
  const text = JSON.stringify(source);
  const { size = [1, 1, 1], particles, nameOf } = parseCellJson(text, OBJECT_NAME);
  checkFit({ size, particles }, OBJECT_NAME, nameOf);
  return { size, particles };
}

/** The point without its own geometry, once it is sure to have a material for every particle. */
export function pointForCell(point: Point, { particles }: Cell): Point {
  const { type, takesCell } = analysisOf(point);
  if (!takesCell) {
    throw new InputError(
      `The ${type} analysis works from the campaign's fields and takes no cell.`,
    );
  }
  const needingMaterials = type === 'none' ? [] : particles;
  for (const [index, { family = 0, coatingRatio }] of needingMaterials.entries()) {
    const phases = point.phases.families[family];
    const subject = `Particle ${index} of the cell is of family ${family}`;
    if (phases === undefined) {
      throw new InputError(`${subject}, which has no material in the campaign.`);
    }
    if (coatingRatio && phases.coating === undefined) {
      throw new InputError(`${subject} and coated, but that family has no coating.material.`);
    }
  }
  return { ...point, recipe: undefined, filter: undefined, image: undefined };
}
