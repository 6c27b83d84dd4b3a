// The stress in each part of each voxel, from the voxel's mean strain and stress.

import { INDEX_PAIRS } from '../../materials/mandel.js';
import { apply, combine, dot, invert, matrixOf } from '../../math/matrices.js';
import { forEachPart } from '../../mesh/voxel/grid.js';
import { forEachVoxel } from './local-fields.js';
import type { Law } from './medium.js';
import type { System } from './system.js';

export type PartVisitor = (phase: number, fraction: number, stress: Float64Array) => void;

/** Visits the parts of a solved elastic system under one mean strain. All tensors are Voigt. */
export function forEachPartStress(
  system: System,
  meanStrain: Float64Array,
  visit: PartVisitor,
): void {
  const { grid, medium } = system;
  const strain = new Float64Array(6);
  const stress = new Float64Array(6);
  forEachVoxel(system, (voxel, strains, stresses) => {
    superpose(stresses, meanStrain, stress);
    const content = grid.voxels[voxel];
    if (content >= 0) {
      visit(grid.regions[content].phase, 1, stress);
      return;
    }
    superpose(strains, meanStrain, strain);
    const normal = grid.cuts.normals.subarray(3 * ~content, 3 * ~content + 3);
    const parts: { phase: number; law: Law; fraction: number }[] = [];
    forEachPart(grid, voxel, (region, fraction) => {
      parts.push({ phase: grid.regions[region].phase, law: medium.laws[region], fraction });
    });
    // The stiffest part takes what the others leave, since its own strain is the least certain.
    const [stiffest, ...others] = parts.sort((a, b) => b.law.shear - a.law.shear);
    let rest: Float64Array = stress;
    for (const { phase, law, fraction } of others) {
      const own = law.isLayer
        ? layerStress(law, normal, strain, stress)
        : apply(law.tensor, strain);
      visit(phase, fraction, own);
      rest = combine(1, rest, -fraction, own);
    }
    visit(
      stiffest.phase,
      stiffest.fraction,
      rest.map((value) => value / stiffest.fraction),
    );
  });
}

function superpose(responses: Float64Array, weights: Float64Array, sum: Float64Array): void {
  for (let component = 0; component < 6; component++) {
    sum[component] = 0;
    for (let loadCase = 0; loadCase < 6; loadCase++) {
      sum[component] += weights[loadCase] * responses[6 * loadCase + component];
    }
  }
}

/** A layer has the laminate's strain in its plane, and the laminate's traction across it. */
function layerStress(
  { tensor }: Law,
  normal: Float64Array,
  strain: Float64Array,
  stress: Float64Array,
): Float64Array {
  const unitJumps = [0, 1, 2].map((axis) =>
    Float64Array.from(INDEX_PAIRS, ([i, j]) =>
      i === axis ? normal[j] : j === axis ? normal[i] : 0,
    ),
  );
  const jumpStresses = unitJumps.map((jump) => apply(tensor, jump));
  const acoustic = matrixOf(3, (row, column) => dot(unitJumps[row], jumpStresses[column]));
  const trial = apply(tensor, strain);
  const shortfall = combine(1, stress, -1, trial);
  const jump = apply(
    invert(acoustic),
    unitJumps.map((unit) => dot(unit, shortfall)),
  );
  return jumpStresses.reduce((sum, unit, axis) => combine(1, sum, jump[axis], unit), trial);
}
