// Elasticity with thermal expansion, and conduction, on a section.

import { orderOf } from '../../math/matrices.js';
import {
  AXIAL_DISPLACEMENT,
  type CellResponse,
  type Fluctuation,
  PLANE_DISPLACEMENTS,
  solveCell,
} from './cell-problem.js';
import type { LinearLaw } from './linear-laws.js';
import type { SectionModel } from './model.js';

const TEMPERATURE: Fluctuation = [1, 2];

/** Phases that are transversely isotropic about x leave axial shear apart from the rest. */
export function solveElastic(model: SectionModel, laws: LinearLaw[]): CellResponse {
  return solveLinear(model, laws, [PLANE_DISPLACEMENTS, [AXIAL_DISPLACEMENT]]);
}

export function solveConduction(model: SectionModel, laws: LinearLaw[]): CellResponse {
  return solveLinear(model, laws, [[TEMPERATURE]]);
}

function solveLinear(model: SectionModel, laws: LinearLaw[], groups: Fluctuation[][]) {
  const order = orderOf(laws[0].tangent);
  const augmented = laws.map(({ tangent, restStress }) => {
    const rows = Array.from(restStress, (rest, row) => [
      ...tangent.subarray(row * order, (row + 1) * order),
      rest,
    ]);
    return Float64Array.from(rows.flat());
  });
  const at = (point: number) => augmented[model.phases[point]];
  return solveCell(model, { order, symmetric: true, at }, groups);
}
