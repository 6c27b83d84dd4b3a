// The radial point interpolation method (RPIM) of Rodrigues et al. (2018), with an integration that
// passes the patch test: each quadrilateral is cut into two triangles, on which
// ∇φ = (1/A) ∮ φ n ds. Each edge is evaluated once, for both its triangles.

import { type Faces, facesOf } from '../../mesh/section/faces.js';
import { between, cross, lengthOf, minus, plus, times } from '../../mesh/section/plane.js';
import { centreOf, cornerOf, cornersOf, type Section } from '../../mesh/section/section.js';
import { type Discretization, type Element, galerkinElement } from '../section/discretization.js';
import { type EdgeMeans, edgeMeans, imageAcross, type QuadImage } from './supports.js';

/** `moduli` says how stiff each phase is, by any one measure. */
export function rpimCells(section: Section, moduli: number[]): Discretization {
  const faces = facesOf(section);
  const onFaces: EdgeMeans[] = [];
  for (const [side, face] of faces.ofSide.entries()) {
    onFaces[face] ??= faceMeans(section, faces, moduli, side);
  }
  const elements = Array.from(section.phases, (_, quad) => {
    const onSides = [0, 1, 2, 3].map((side) => onFaces[faces.ofSide[4 * quad + side]]);
    return smoothedCell(section, faces, quad, onSides);
  });
  return { nodeCount: section.masterCount, elements, isGalerkin: true };
}

/**
 * On an interface, a mean of the two one-sided interpolations, which makes a laminate exact. It
 * leans to the stiffer side: the plain mean strains a stiff fibre by the matrix's interpolation
 * error, and locks at a high contrast.
 */
function faceMeans(section: Section, faces: Faces, moduli: number[], place: number): EdgeMeans {
  const [quad, side] = [place >> 2, place & 3];
  const here: QuadImage = { quad, shift: [0, 0] };
  const there = imageAcross(section, faces, here, side);
  const [from, to] = [cornerOf(section, quad, side), cornerOf(section, quad, side + 1)];
  const centre = (image: QuadImage) => plus(centreOf(section, image.quad), image.shift);
  if (section.phases[there.quad] === section.phases[quad]) {
    const across = minus(centre(there), centre(here));
    return edgeMeans(section, faces, { from, to, across }, [here, there]);
  }
  const oneSided = [here, there].map((image) => {
    const across = times(2, minus(centre(image), between(from, to, 0.5)));
    return edgeMeans(section, faces, { from, to, across }, [image]);
  });
  const weights = [here, there].map((image) => moduli[section.phases[image.quad]]);
  const total = weights[0] + weights[1];
  return {
    masters: oneSided.flatMap(({ masters }) => masters),
    means: oneSided.flatMap(({ means }, at) => means.map((mean) => (mean * weights[at]) / total)),
  };
}

function smoothedCell(section: Section, faces: Faces, quad: number, onSides: EdgeMeans[]): Element {
  const corners = cornersOf(section, quad);
  const diagonals = [0, 1].map((start) => minus(corners[start + 2], corners[start]));
  const start = lengthOf(diagonals[1]) < lengthOf(diagonals[0]) * (1 - 1e-6) ? 1 : 0;
  const cut = { from: corners[start], to: corners[start + 2], across: diagonals[1 - start] };
  const onCut = edgeMeans(section, faces, cut, [{ quad, shift: [0, 0] }]);

  const nodes = [...new Set([...onSides, onCut].flatMap(({ masters }) => masters))];
  const weights: number[] = [];
  const gradients = new Array<number>(4 * nodes.length).fill(0);
  for (const [triangle, first] of [start, start + 2].entries()) {
    const [a, b, c] = [0, 1, 2].map((step) => corners[(first + step) % 4]);
    const area = cross(minus(b, a), minus(c, a)) / 2;
    const edges = [
      { span: minus(b, a), ...onSides[first] },
      { span: minus(c, b), ...onSides[(first + 1) % 4] },
      { span: minus(a, c), ...onCut },
    ];
    for (const { span, masters, means } of edges) {
      for (const [index, master] of masters.entries()) {
        const at = 2 * (triangle * nodes.length + nodes.indexOf(master));
        gradients[at] += (means[index] * span[1]) / area;
        gradients[at + 1] -= (means[index] * span[0]) / area;
      }
    }
    weights.push(area);
  }
  return galerkinElement(nodes, weights, gradients);
}
