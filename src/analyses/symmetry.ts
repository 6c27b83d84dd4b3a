// The stiffness of a lattice cell in the components of Majewski et al. (2022), Eq. A.9.
// Their K is the column `bulk`. Their G12 is `gCoupling`, since `g12` is the engineering constant.

import type { Point } from '../campaign/campaign.js';
import type { Matrix } from '../math/matrices.js';
import { symmetryComponents } from '../meanfield/tensors.js';
import { isLattice } from '../packing/lattice.js';
import { type Column, type Row, resultColumn } from '../table.js';

export const SYMMETRY_COLUMNS: Column[] = [
  resultColumn('g1', 'Pa', 'Shear modulus G1, for a stretch along axis 1 at constant volume'),
  resultColumn('g2', 'Pa', 'Shear modulus G2, for the shear 23'),
  resultColumn('g3', 'Pa', 'Shear modulus G3, for the shear 12'),
  resultColumn('g4', 'Pa', 'Shear modulus G4, for the shear 23 turned by 45°'),
  resultColumn('gCoupling', 'Pa', 'Modulus G12, which couples that stretch to a change of volume'),
];

export function isOnLattice({ recipe }: Point): boolean {
  return recipe !== undefined && isLattice(recipe.arrangement);
}

/** None unless the point's cells are lattices. */
export function symmetryColumns(point: Point): Column[] {
  return isOnLattice(point) ? SYMMETRY_COLUMNS : [];
}

/** `stiffness` is Mandel. */
export function symmetryValues(stiffness: Matrix): Row {
  const { a1, a2, a3, a4, a12 } = symmetryComponents(stiffness);
  return { g1: a1 / 2, g2: a2 / 2, g3: a3 / 2, g4: a4 / 2, gCoupling: a12 / 2 };
}
