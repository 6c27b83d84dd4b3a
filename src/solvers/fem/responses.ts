// What follows from a solution's local strains.

import { apply, combine, dot, matrixOf } from '../../math/matrices.js';
import { product } from '../../math/vectors.js';
import { invertSemidefinite } from './algebra/semidefinite.js';
import { EIGHT_POINTS } from './element.js';
import type { Region } from './model.js';
import type { MeshSolution } from './solve.js';
import { ElementStrains } from './strains.js';

/** Calls `visit` at every integration point. `strains` is by load case, then component. */
export function forEachPoint(
  solution: MeshSolution,
  visit: (element: number, volume: number, strains: Float64Array) => void,
): void {
  const { physics, mesh } = solution.model;
  const width = physics.loads ** 2;
  const local = new ElementStrains(solution, EIGHT_POINTS);
  const { volumes } = local.shapes;
  const byPoint = Array.from(volumes, (_, point) =>
    local.strains.subarray(width * point, width * (point + 1)),
  );
  for (let element = 0; element < mesh.regionOf.length; element++) {
    local.moveTo(element);
    for (let point = 0; point < volumes.length; point++) {
      visit(element, volumes[point], byPoint[point]);
    }
  }
}

/**
 * The free strain per kelvin, by reciprocity from the mechanical load cases (Levin 1967):
 * C α = ⟨Aᵀ c α⟩, where A maps the mean strain to the local one. It is taken relative to the
 * stiffest region, whose stress is the least certain and then drops out.
 */
export function effectiveExpansion(
  solution: MeshSolution,
  expansionOf: (region: Region) => Float64Array,
): Float64Array {
  const { regions, mesh } = solution.model;
  const integrals = regions.map(() => matrixOf(6, () => 0));
  forEachPoint(solution, (element, volume, strains) => {
    const integral = integrals[mesh.regionOf[element]];
    for (let at = 0; at < strains.length; at++) {
      integral[at] += volume * strains[at];
    }
  });
  const stiffest = regions.reduce((best, region) =>
    dot(region.tensor, region.tensor) > dot(best.tensor, best.tensor) ? region : best,
  );
  const base = expansionOf(stiffest);
  let stress: Float64Array = new Float64Array(6);
  regions.forEach((region, index) => {
    const mismatch = apply(region.tensor, combine(1, expansionOf(region), -1, base));
    stress = combine(1, stress, 1 / product(mesh.size), apply(integrals[index], mismatch));
  });
  const compliance = solution.tensor.slice();
  invertSemidefinite(compliance, 6);
  return combine(1, base, 1, apply(compliance, stress));
}
