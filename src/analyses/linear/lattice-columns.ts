// The stiffness of a lattice cell in the components of Majewski et al. (2022), Eq. A.9.
// Their K is the column `bulk`. Their G12 is `gCoupling`, since `g12` is the engineering constant.

import type { Matrix } from '#numerics/math/matrices';
import { symmetryComponents } from '#numerics/meanfield/tensors';
import { isLattice } from '#numerics/packing/recipe/lattice';
import type { Point } from '#spec/point';
import { type Column, type Row, resultColumn } from '#table';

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

/** `stiffness` is Mandel. */
export function symmetryValues(stiffness: Matrix): Row {
  const { a1, a2, a3, a4, a12 } = symmetryComponents(stiffness);
  return { g1: a1 / 2, g2: a2 / 2, g3: a3 / 2, g4: a4 / 2, gCoupling: a12 / 2 };
}
