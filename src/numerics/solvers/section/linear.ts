// Elasticity with thermal expansion, and conduction, on a section. All tensors are Voigt.

import {
  isElastic,
  lawToVoigt,
  lawWithExpansion,
  linearLawOf,
  type Physics,
  type VoigtLaw,
} from '#numerics/materials/linear-law';
import { engineeringStrain } from '#numerics/materials/mandel';
import type { Material } from '#numerics/materials/material';
import { identity, type Matrix, orderOf } from '#numerics/math/matrices';
import {
  AXIAL_DISPLACEMENT,
  type CellResponse,
  type Fluctuation,
  PLANE_DISPLACEMENTS,
  solveCell,
} from './cell-problem.js';
import type { SectionModel } from './model.js';

const TEMPERATURE: Fluctuation = [1, 2];

/** A void gets this share of the least modulus around, which keeps the equations regular. */
const VOID_SHARE = 1e-9;

/** The response's rest stress is the thermal stress of one kelvin. */
export function solveLinear(model: SectionModel, laws: VoigtLaw[]): CellResponse {
  const order = orderOf(laws[0].tensor);
  const augmented = laws.map(({ tensor, thermalStress }) => {
    const rows = Array.from(thermalStress, (rest, row) => [
      ...tensor.subarray(row * order, (row + 1) * order),
      rest,
    ]);
    return Float64Array.from(rows.flat());
  });
  const at = (point: number) => augmented[model.phases[point]];
  // Phases that are transversely isotropic about x leave axial shear apart from the rest.
  const groups = isElastic(laws[0]) ? [PLANE_DISPLACEMENTS, [AXIAL_DISPLACEMENT]] : [[TEMPERATURE]];
  return solveCell(model, { order, symmetric: true, at }, groups);
}

/** One for each material. */
export function sectionLaws(physics: Physics, materials: Material[]): VoigtLaw[] {
  const tensors = materials.map((material) => lawToVoigt(linearLawOf(physics, material)).tensor);
  return fillVoids(tensors).map((tensor, phase) =>
    lawWithExpansion(tensor, engineeringStrain(physics.expansionOf(materials[phase]))),
  );
}

function fillVoids(tensors: Matrix[]): Matrix[] {
  const unit = identity(orderOf(tensors[0]));
  const diagonals = tensors.flatMap((tensor) => [...tensor.filter((_, at) => unit[at] === 1)]);
  const floor = VOID_SHARE * Math.min(...diagonals.filter((modulus) => modulus > 0));
  return tensors.map((tensor) =>
    tensor.map((value, at) => (unit[at] === 1 && value === 0 ? floor : value)),
  );
}
