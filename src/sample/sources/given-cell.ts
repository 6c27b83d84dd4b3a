import { InputError } from '#errors';
import type { Cell, CoatingRule } from '#numerics/geometry/cell';
import type { Phases } from '#numerics/materials/material';
import { particleMicrostructure } from '#numerics/mesh/microstructure';
import { cellColumns, measureCell } from '#numerics/packing/measures/columns';
import type { Source } from './source.js';

export interface GivenCell {
  cell: Cell;
  coatingRule?: CoatingRule;
}

/** A cell that a command or a caller brings, for a point with no geometry of its own. */
export const givenCellSource: Source<GivenCell> = {
  isSampled: true,
  serves: ({ source }) => source === undefined,
  key: () => ({}),
  columns: () => cellColumns(),
  cost: () => 0,
  preview: () => ({}),

  generate(_point, _candidate, given) {
    if (given === undefined) {
      throw new Error('the point describes no particles, and no cell or image was given');
    }
    const { cell, coatingRule } = given;
    return { microstructure: particleMicrostructure(cell), values: measureCell(cell, coatingRule) };
  },
};

/** Refuses a cell with a particle or a coating that has no material. */
export function requireFamilies({ particles }: Cell, { families }: Phases): void {
  for (const [index, { family = 0, coatingRatio }] of particles.entries()) {
    const phases = families[family];
    const subject = `Particle ${index} of the cell is of family ${family}`;
    if (phases === undefined) {
      throw new InputError(`${subject}, which has no material in the campaign.`);
    }
    if (coatingRatio && phases.coating === undefined) {
      throw new InputError(`${subject} and coated, but that family has no coating.material.`);
    }
  }
}
