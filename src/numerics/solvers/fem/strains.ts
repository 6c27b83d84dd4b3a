// A solution's local strains, in Mandel form, and what follows from them.

import { apply, combine, dot, matrixOf } from '#numerics/math/matrices';
import { product } from '#numerics/math/vectors';
import { invertBySweeping } from '../sparse/multigrid/semidefinite.js';
import { EIGHT_POINTS, type ElementRule, NODES, ShapeGradients } from './element.js';
import type { FemRegion } from './model.js';
import type { MeshSolution } from './solve.js';

/** The strain of every load case at the points of one element at a time. */
export class ElementStrains {
  readonly shapes: ShapeGradients;
  /** By point, then load case, then component. */
  readonly strains: Float64Array;
  private readonly nodal: Float64Array;

  constructor(
    private readonly solution: MeshSolution,
    rule: ElementRule,
  ) {
    const { mesh, physics } = solution.model;
    this.shapes = new ShapeGradients(mesh, rule);
    this.strains = new Float64Array(this.shapes.pointCount * physics.order ** 2);
    this.nodal = new Float64Array(NODES);
  }

  moveTo(element: number): void {
    const { fluctuation, model } = this.solution;
    const { lanes } = model;
    const { unknowns, order } = model.physics;
    const { elements } = model.mesh;
    this.shapes.moveTo(element);
    this.strains.fill(0);
    for (let load = 0; load < order; load++) {
      for (let point = 0; point < this.shapes.pointCount; point++) {
        this.strains[order * (order * point + load) + load] = 1;
      }
      for (let component = 0; component < unknowns; component++) {
        for (let node = 0; node < NODES; node++) {
          const row = unknowns * elements[NODES * element + node] + component;
          this.nodal[node] = fluctuation[lanes * row + load];
        }
        this.addGradient(load, component);
      }
    }
  }

  /** Adds the strain of one component of the displacement, whose values are in `nodal`. */
  private addGradient(load: number, component: number): void {
    const { order, strainOf, weights } = this.solution.model.physics;
    const { gradients, pointCount } = this.shapes;
    const { nodal, strains } = this;
    const first = 3 * component;
    for (let point = 0; point < pointCount; point++) {
      let alongX = 0;
      let alongY = 0;
      let alongZ = 0;
      for (let node = 0; node < NODES; node++) {
        const at = 3 * (NODES * point + node);
        alongX += nodal[node] * gradients[at];
        alongY += nodal[node] * gradients[at + 1];
        alongZ += nodal[node] * gradients[at + 2];
      }
      const start = order * (order * point + load);
      strains[start + strainOf[first]] += weights[first] * alongX;
      strains[start + strainOf[first + 1]] += weights[first + 1] * alongY;
      strains[start + strainOf[first + 2]] += weights[first + 2] * alongZ;
    }
  }
}

/** Calls `visit` at every integration point. `strains` is by load case, then component. */
export function forEachPoint(
  solution: MeshSolution,
  visit: (element: number, volume: number, strains: Float64Array) => void,
): void {
  const { physics, mesh } = solution.model;
  const width = physics.order ** 2;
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
  expansionOf: (region: FemRegion) => Float64Array,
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
  invertBySweeping(compliance, 6);
  return combine(1, base, 1, apply(compliance, stress));
}
