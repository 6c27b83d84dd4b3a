// Elasticity with thermal expansion, and conduction, on a section.

import { MANDEL_WEIGHTS, stiffnessToVoigt } from '../../materials/mandel.js';
import type { Material } from '../../materials/material.js';
import { conductivityOf, expansionOf, stiffnessOf } from '../../materials/properties.js';
import { apply, identity, type Matrix, orderOf, scale } from '../../math/matrices.js';
import {
  AXIAL_DISPLACEMENT,
  type CellResponse,
  type Fluctuation,
  PLANE_DISPLACEMENTS,
  solveCell,
} from './cell-problem.js';
import type { SectionModel } from './model.js';

/** A void gets this share of the least modulus around, which keeps the equations regular. */
const VOID_SHARE = 1e-9;

const TEMPERATURE: Fluctuation = [1, 2];

/** Y = tangent · X + restStress. */
export interface LinearLaw {
  tangent: Matrix;
  restStress: Float64Array;
}

/** In Voigt form with engineering shear, for each phase. The rest stress is that of one kelvin. */
export function elasticLaws(materials: Material[]): LinearLaw[] {
  const stiffnesses = fillVoids(materials.map((phase) => stiffnessToVoigt(stiffnessOf(phase))));
  return stiffnesses.map((tangent, phase) => {
    const expansion = expansionOf(materials[phase]).map((value, i) => value * MANDEL_WEIGHTS[i]);
    return { tangent, restStress: scale(-1, apply(tangent, expansion)) };
  });
}

export function conductionLaws(materials: Material[]): LinearLaw[] {
  const conductivities = fillVoids(materials.map((phase) => conductivityOf(phase)));
  return conductivities.map((tangent) => ({ tangent, restStress: new Float64Array(3) }));
}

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

function fillVoids(tensors: Matrix[]): Matrix[] {
  const unit = identity(orderOf(tensors[0]));
  const diagonals = tensors.flatMap((tensor) => [...tensor.filter((_, at) => unit[at] === 1)]);
  const floor = VOID_SHARE * Math.min(...diagonals.filter((modulus) => modulus > 0));
  return tensors.map((tensor) =>
    tensor.map((value, at) => (unit[at] === 1 && value === 0 ? floor : value)),
  );
}
