import { cross, minus, plus, times, type Vec2 } from '#numerics/mesh/section/plane';
import { cornersOf, quadNode, type Section } from '#numerics/mesh/section/section';
import { type Discretization, type Element, galerkinElement } from './discretization.js';

/** The corners of the reference square. The Gauss points lie toward them. */
const REFERENCE_CORNERS: Vec2[] = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
];

const GAUSS_POINT = 1 / Math.sqrt(3);

/** Four-node finite elements with 2×2 Gauss points. */
export function bilinearElements(section: Section): Discretization {
  const elements = Array.from(section.phases, (_, quad) => bilinearElement(section, quad));
  return { nodeCount: section.masterCount, elements, isGalerkin: true };
}

function bilinearElement(section: Section, quad: number): Element {
  const corners = cornersOf(section, quad);
  const weights: number[] = [];
  const gradients: number[] = [];
  for (const toward of REFERENCE_CORNERS) {
    const [u, v] = times(GAUSS_POINT, toward);
    const slopes = REFERENCE_CORNERS.map(([a, b]) => [
      (a * (1 + b * v)) / 4,
      (b * (1 + a * u)) / 4,
    ]);
    let alongU: Vec2 = [0, 0];
    let alongV: Vec2 = [0, 0];
    for (const [corner, [byU, byV]] of slopes.entries()) {
      const offset = minus(corners[corner], corners[0]);
      alongU = plus(alongU, times(byU, offset));
      alongV = plus(alongV, times(byV, offset));
    }
    const jacobian = cross(alongU, alongV);
    weights.push(jacobian);
    for (const [byU, byV] of slopes) {
      gradients.push((alongV[1] * byU - alongU[1] * byV) / jacobian);
      gradients.push((alongU[0] * byV - alongV[0] * byU) / jacobian);
    }
  }
  const nodes = corners.map((_, corner) => section.masters[quadNode(section, quad, corner)]);
  return galerkinElement(nodes, weights, gradients);
}
