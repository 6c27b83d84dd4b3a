// The stress in each part of each voxel, from the voxel's mean strain and stress.

import { superpose } from '#numerics/materials/linear-law';
import { INDEX_PAIRS } from '#numerics/materials/mandel';
import { apply, combine, dot, invert, matrixOf } from '#numerics/math/matrices';
import { forEachPart } from '#numerics/mesh/voxel/grid';
import type { MediumLaw } from '../composite-voxels/medium.js';
import { forEachVoxel, type LinearSystem } from '../wasm/linear-system.js';

type PartVisitor = (phase: number, fraction: number, stress: Float64Array) => void;

/** Visits the parts of a solved elastic system under one mean strain. All tensors are Voigt. */
export function forEachPartStress(
  system: LinearSystem,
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
    const parts: { phase: number; law: MediumLaw; fraction: number }[] = [];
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
    const own = rest.map((value) => value / stiffest.fraction);
    visit(stiffest.phase, stiffest.fraction, own);
  });
}

/** A layer has the laminate's strain in its plane, and the laminate's traction across it. */
function layerStress(
  { tensor }: MediumLaw,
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
  const misfit = combine(1, stress, -1, trial);
  const jump = apply(
    invert(acoustic),
    unitJumps.map((unit) => dot(unit, misfit)),
  );
  return jumpStresses.reduce((sum, unit, axis) => combine(1, sum, jump[axis], unit), trial);
}
