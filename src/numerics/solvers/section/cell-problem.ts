// The cell problem in generalized plane strain, for any linear law, in Voigt form. A "strain" X has
// `order` components, such as six strains and three of a magnetic field. It is its mean plus the
// gradient of a periodic fluctuation of (y, z), and the "stress" Y = D X + Y₀ is in balance. D is
// the tangent, and Y₀ the rest stress.

import type { Matrix } from '#numerics/math/matrices';
import { solveSparse } from '../sparse/direct/multifrontal.js';
import type { SectionModel } from './model.js';

/** One scalar of the fluctuation: the components of X that its ∂/∂y and its ∂/∂z add to. */
export type Fluctuation = readonly [number, number];

export const AXIAL_DISPLACEMENT: Fluctuation = [5, 4];
export const PLANE_DISPLACEMENTS: Fluctuation[] = [
  [1, 3],
  [3, 2],
];

export interface PointLaws {
  order: number;
  /** Every D is symmetric. */
  symmetric: boolean;
  /** [D Y₀] at a point: `order` rows of `order` + 1 entries. */
  at(point: number): Float64Array;
}

export interface CellResponse {
  /** The effective D. */
  tangent: Matrix;
  /** The mean of Y when the mean of X is zero. */
  restStress: Float64Array;
  /** X at every point for the given mean, with Y₀ taken `restFactor` times. */
  strains(mean: ArrayLike<number>, restFactor: number): Float64Array;
}

/** Each group of fluctuations is solved alone, so the law must not couple two groups. */
export function solveCell(
  model: SectionModel,
  laws: PointLaws,
  groups: Fluctuation[][],
): CellResponse {
  const { order } = laws;
  const loadCount = order + 1;
  // For each point and component of X, its value under each load.
  const concentrations = new Float64Array(model.shares.length * order * loadCount);
  for (let point = 0; point < model.shares.length; point++) {
    for (let row = 0; row < order; row++) {
      concentrations[(point * order + row) * loadCount + row] = 1;
    }
  }
  for (const group of groups) {
    const solution = solveSparse(model.connectivity, model.fronts, {
      blockSize: group.length,
      loadCount,
      symmetric: laws.symmetric && model.isGalerkin,
      elementMatrix: elementMatrices(model, laws, group),
    });
    addGradients(model, group, solution, order, concentrations);
  }
  const means = meanStresses(model, laws, concentrations);
  return {
    tangent: means.filter((_, index) => index % loadCount < order),
    restStress: means.filter((_, index) => index % loadCount === order),
    strains: (mean, restFactor) => superpose(concentrations, [...Array.from(mean), restFactor]),
  };
}

/**
 * Gives an element's stiffness matrix, with one more column for each load: each unit mean strain,
 * and then the rest stress. Each matrix is overwritten by the next.
 */
function elementMatrices(model: SectionModel, laws: PointLaws, group: Fluctuation[]) {
  const { elements, pointsPerElement } = model;
  const loadCount = laws.order + 1;
  const mostNodes = elements.reduce((most, { nodes }) => Math.max(most, nodes.length), 0);
  const mostColumns = group.length * mostNodes + loadCount;
  const matrix = new Float64Array(group.length * mostNodes * mostColumns);
  const fluxY = new Float64Array(mostColumns);
  const fluxZ = new Float64Array(mostColumns);

  /** One component of the stress at a point, by each unknown and then, negated, by each load. */
  function fillFlux(flux: Float64Array, element: number, point: number, component: number): void {
    const { nodes, gradients } = elements[element];
    const law = laws.at(element * pointsPerElement + point);
    const row = component * loadCount;
    for (let scalar = 0; scalar < group.length; scalar++) {
      const byY = law[row + group[scalar][0]];
      const byZ = law[row + group[scalar][1]];
      for (let node = 0; node < nodes.length; node++) {
        const slope = 2 * (point * nodes.length + node);
        flux[node * group.length + scalar] = byY * gradients[slope] + byZ * gradients[slope + 1];
      }
    }
    for (let load = 0; load < loadCount; load++) {
      flux[nodes.length * group.length + load] = -law[row + load];
    }
  }

  return (element: number): Float64Array => {
    const { nodes, balances } = elements[element];
    const size = group.length * nodes.length;
    const width = size + loadCount;
    matrix.fill(0, 0, size * width);
    for (let point = 0; point < pointsPerElement; point++) {
      for (let scalar = 0; scalar < group.length; scalar++) {
        fillFlux(fluxY, element, point, group[scalar][0]);
        fillFlux(fluxZ, element, point, group[scalar][1]);
        for (let node = 0; node < nodes.length; node++) {
          const alongY = balances[2 * (point * nodes.length + node)];
          const alongZ = balances[2 * (point * nodes.length + node) + 1];
          if (alongY === 0 && alongZ === 0) {
            continue;
          }
          const row = (node * group.length + scalar) * width;
          for (let column = 0; column < width; column++) {
            matrix[row + column] += alongY * fluxY[column] + alongZ * fluxZ[column];
          }
        }
      }
    }
    return matrix;
  };
}

/** Adds the gradients of one group's solved fluctuations to the concentrations. */
function addGradients(
  { elements, pointsPerElement }: SectionModel,
  group: Fluctuation[],
  solution: Float64Array,
  order: number,
  concentrations: Float64Array,
): void {
  const loadCount = order + 1;
  for (let point = 0; point < elements.length * pointsPerElement; point++) {
    const { nodes, gradients } = elements[Math.floor(point / pointsPerElement)];
    const firstSlope = 2 * nodes.length * (point % pointsPerElement);
    for (let scalar = 0; scalar < group.length; scalar++) {
      const alongY = (point * order + group[scalar][0]) * loadCount;
      const alongZ = (point * order + group[scalar][1]) * loadCount;
      for (let node = 0; node < nodes.length; node++) {
        const values = (nodes[node] * group.length + scalar) * loadCount;
        const byY = gradients[firstSlope + 2 * node];
        const byZ = gradients[firstSlope + 2 * node + 1];
        for (let load = 0; load < loadCount; load++) {
          concentrations[alongY + load] += byY * solution[values + load];
          concentrations[alongZ + load] += byZ * solution[values + load];
        }
      }
    }
  }
}

/** Each component of the mean of Y, under each load. */
function meanStresses({ shares }: SectionModel, laws: PointLaws, concentrations: Float64Array) {
  const { order } = laws;
  const loadCount = order + 1;
  const means = new Float64Array(order * loadCount);
  for (let point = 0; point < shares.length; point++) {
    const law = laws.at(point);
    for (let row = 0; row < order; row++) {
      for (let column = 0; column < order; column++) {
        const modulus = shares[point] * law[row * loadCount + column];
        const strains = (point * order + column) * loadCount;
        for (let load = 0; modulus !== 0 && load < loadCount; load++) {
          means[row * loadCount + load] += modulus * concentrations[strains + load];
        }
      }
      means[row * loadCount + order] += shares[point] * law[row * loadCount + order];
    }
  }
  return means;
}

function superpose(concentrations: Float64Array, factors: number[]): Float64Array {
  const strains = new Float64Array(concentrations.length / factors.length);
  for (let index = 0; index < strains.length; index++) {
    let sum = 0;
    for (let load = 0; load < factors.length; load++) {
      sum += concentrations[index * factors.length + load] * factors[load];
    }
    strains[index] = sum;
  }
  return strains;
}
