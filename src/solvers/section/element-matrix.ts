import type { Fluctuation, PointLaws } from './cell-problem.js';
import type { SectionModel } from './model.js';

/**
 * The balance of each element's nodes, by their unknowns and then by the loads: each unit mean
 * strain, and the rest stress. Each matrix is overwritten by the next.
 */
export function elementMatrices(model: SectionModel, laws: PointLaws, group: Fluctuation[]) {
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
