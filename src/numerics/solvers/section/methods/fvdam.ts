// Parametric finite-volume direct averaging micromechanics (FVDAM), as in Li et al.

import { cross, minus, plus, times, type Vec2 } from '#numerics/mesh/section/plane';
import { cornersOf, facesOf, quadCount, type Section } from '#numerics/mesh/section/section';
import type { Discretization, Element } from './discretization.js';

/**
 * With w = W00 + η W10 + ξ W01 + ½(3η² − 1) W20 + ½(3ξ² − 1) W02 in a subcell, the means of ∂w/∂η
 * and ∂w/∂ξ over each face, by the four face averages of w and by W00.
 */
const FACE_SLOPES = [
  { byEta: [0, 0.5, 0, -0.5, 0], byXi: [-2, 0, -1, 0, 3] },
  { byEta: [0, 2, 0, 1, -3], byXi: [-0.5, 0, 0.5, 0, 0] },
  { byEta: [0, 0.5, 0, -0.5, 0], byXi: [1, 0, 2, 0, -3] },
  { byEta: [0, -1, 0, -2, 3], byXi: [-0.5, 0, 0.5, 0, 0] },
];

const CENTRE = 4;

/**
 * The unknowns are the average over each face and each subcell's own W00, which the sparse solver
 * condenses. The tractions on a face cancel, and so do those around a subcell.
 */
export function fvdamSubcells(section: Section): Discretization {
  const faces = facesOf(section);
  const elements = Array.from(section.phases, (_, quad) => {
    const nodes = [...faces.ofSide.subarray(4 * quad, 4 * quad + 4), faces.count + quad];
    return subcell(nodes, cornersOf(section, quad));
  });
  return { nodeCount: faces.count + quadCount(section), elements, isGalerkin: false };
}

function subcell(nodes: number[], corners: Vec2[]): Element {
  const sides = corners.map((corner, face) => minus(corners[(face + 1) % 4], corner));
  // The rows of the volume-averaged Jacobian.
  const alongEta = times(0.25, minus(sides[0], sides[2]));
  const alongXi = times(0.25, minus(sides[1], sides[3]));
  const jacobian = cross(alongEta, alongXi);
  const etaGradient = times(1 / jacobian, [alongXi[1], -alongXi[0]]);
  const xiGradient = times(1 / jacobian, [-alongEta[1], alongEta[0]]);
  const gradients: number[] = [];
  const balances: number[] = [];
  for (const [face, { byEta, byXi }] of FACE_SLOPES.entries()) {
    const outward: Vec2 = [sides[face][1], -sides[face][0]];
    for (let node = 0; node <= CENTRE; node++) {
      const sign = Number(node === face) - Number(node === CENTRE);
      gradients.push(...plus(times(byEta[node], etaGradient), times(byXi[node], xiGradient)));
      balances.push(...times(sign, outward));
    }
  }
  return { nodes, weights: sides.map(() => jacobian), gradients, balances };
}
