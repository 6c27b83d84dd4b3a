// The radial point interpolation method (RPIM) of Rodrigues et al. (2018), with an integration that
// passes the patch test: each quadrilateral is cut into two triangles, on which
// ∇φ = (1/A) ∮ φ n ds. Each edge is evaluated once, for both its triangles.

import {
  cross,
  inner,
  lengthOf,
  lerp,
  minus,
  plus,
  times,
  type Vec2,
} from '#numerics/mesh/section/plane';
import {
  centreOf,
  cornerOf,
  cornersOf,
  type Faces,
  facesOf,
  quadNode,
  type Section,
} from '#numerics/mesh/section/section';
import { type Discretization, type Element, galerkinElement } from './discretization.js';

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
    const across = times(2, minus(centre(image), lerp(from, to, 0.5)));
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

// A support is the nodes that interpolate along an edge. They are found by walking the mesh, so it
// crosses the period freely but never leaves its phase, nor jumps a thin gap to the next fibre.

/** One periodic image of a quadrilateral. */
interface QuadImage {
  quad: number;
  shift: Vec2;
}

/** A straight edge, and the step across it from one row of nodes to the next. */
interface Edge {
  from: Vec2;
  to: Vec2;
  across: Vec2;
}

/** The mean of each node's shape function along an edge. */
interface EdgeMeans {
  masters: number[];
  means: number[];
}

interface Candidate {
  master: number;
  /** From the edge's middle, in cells: along the edge, and across it. */
  place: Vec2;
  squaredDistance: number;
}

const SUPPORT_NODES = 16;
const WALK_STEPS = 2;

/** In cells. Beside a sliver, nodes beyond these limits would make the moment matrix singular. */
const FARTHEST = 4;
const CLOSEST_PAIR = 0.1;

const GAUSS_POINTS: Vec2[] = [-1, 1].map((sign) => [sign / Math.sqrt(12) / FARTHEST, 0]);

/** The quadrilateral across a side (4·quad + side) of `image`, moved to lie against it. */
function imageAcross(section: Section, faces: Faces, image: QuadImage, side: number) {
  const opposite = faces.opposite[4 * image.quad + side];
  const quad = opposite >> 2;
  const here = cornerOf(section, image.quad, side);
  const there = cornerOf(section, quad, (opposite & 3) + 1);
  return { quad, shift: plus(image.shift, minus(here, there)) };
}

/**
 * Interpolates from the nearest nodes in the phase of `seeds`. Distances are measured in cells,
 * so that the nodes of a flattened cell, as in a thin gap, do not line up.
 */
function edgeMeans(section: Section, faces: Faces, edge: Edge, seeds: QuadImage[]): EdgeMeans {
  const support = nearest(candidatesOf(section, edge, walkFrom(section, faces, seeds)));
  const places = support.map(({ place }) => times(1 / FARTHEST, place));
  return {
    masters: support.map(({ master }) => master),
    means: meanShapeFunctions(places, GAUSS_POINTS),
  };
}

function walkFrom(section: Section, faces: Faces, seeds: QuadImage[]): QuadImage[] {
  const reached = [...seeds];
  const phase = section.phases[seeds[0].quad];
  let visited = 0;
  for (let step = 0; step < WALK_STEPS; step++) {
    for (const end = reached.length; visited < end; visited++) {
      for (let side = 0; side < 4; side++) {
        const quad = faces.opposite[4 * reached[visited].quad + side] >> 2;
        if (section.phases[quad] === phase && !reached.some((image) => image.quad === quad)) {
          reached.push(imageAcross(section, faces, reached[visited], side));
        }
      }
    }
  }
  return reached;
}

function candidatesOf(section: Section, { from, to, across }: Edge, images: QuadImage[]) {
  const middle = lerp(from, to, 0.5);
  const along = minus(to, from);
  const area = cross(along, across);
  const candidates: Candidate[] = [];
  const masters: number[] = [];
  for (const { quad, shift } of images) {
    for (let corner = 0; corner < 4; corner++) {
      const master = section.masters[quadNode(section, quad, corner)];
      if (!masters.includes(master)) {
        const offset = plus(minus(cornerOf(section, quad, corner), middle), shift);
        const place: Vec2 = [cross(offset, across) / area, cross(along, offset) / area];
        candidates.push({ master, place, squaredDistance: inner(place, place) });
        masters.push(master);
      }
    }
  }
  return candidates;
}

/** Nodes that tie with the last one come too, so that a symmetric mesh gives a symmetric result. */
function nearest(candidates: Candidate[]): Candidate[] {
  const support: Candidate[] = [];
  let limit = FARTHEST ** 2;
  for (const candidate of candidates.sort((a, b) => a.squaredDistance - b.squaredDistance)) {
    if (candidate.squaredDistance > limit) {
      break;
    }
    const crowds = ({ place }: Candidate) => {
      const apart = minus(place, candidate.place);
      return inner(apart, apart) < CLOSEST_PAIR ** 2;
    };
    if (!support.some(crowds) && support.push(candidate) === SUPPORT_NODES) {
      limit = candidate.squaredDistance * (1 + 1e-6);
    }
  }
  return support;
}

/** The multiquadric (r² + c²)^p of Rodrigues et al. (2018). */
const SHAPE_C = 1e-4;
const SHAPE_P = 0.9999;

const LINEAR_TERMS = 3;

/**
 * The radial point interpolation through `nodes`, with a linear basis: each node's shape function,
 * averaged over `points`. The nodes should lie around the origin, within a distance of about 1.
 */
function meanShapeFunctions(nodes: Vec2[], points: Vec2[]): number[] {
  const count = nodes.length;
  const order = count + LINEAR_TERMS;
  const rows = Array.from({ length: order }, () => new Array<number>(order + 1).fill(0));
  for (const [index, node] of nodes.entries()) {
    for (let other = 0; other <= index; other++) {
      rows[index][other] = radialBasis(node, nodes[other]);
      rows[other][index] = rows[index][other];
    }
    for (const [term, value] of [1, ...node].entries()) {
      rows[index][count + term] = value;
      rows[count + term][index] = value;
    }
  }
  for (const point of points) {
    const basis = [...nodes.map((node) => radialBasis(node, point)), 1, ...point];
    for (const [row, value] of basis.entries()) {
      rows[row][order] += value / points.length;
    }
  }
  return solveWithPivoting(rows).slice(0, count);
}

function radialBasis(a: Vec2, b: Vec2): number {
  const [y, z] = [a[0] - b[0], a[1] - b[1]];
  return (y * y + z * z + SHAPE_C * SHAPE_C) ** SHAPE_P;
}

/** Each row ends with its right-hand side. The moment matrix is indefinite, hence the pivoting. */
function solveWithPivoting(rows: number[][]): number[] {
  const order = rows.length;
  for (let step = 0; step < order; step++) {
    let largest = step;
    for (let row = step + 1; row < order; row++) {
      largest = Math.abs(rows[row][step]) > Math.abs(rows[largest][step]) ? row : largest;
    }
    const pivotRow = rows[largest];
    rows[largest] = rows[step];
    rows[step] = pivotRow;
    for (let below = step + 1; below < order; below++) {
      const row = rows[below];
      const factor = row[step] / pivotRow[step];
      for (let column = step + 1; column <= order; column++) {
        row[column] -= factor * pivotRow[column];
      }
    }
  }
  const solution = rows.map((row) => row[order]);
  for (let row = order - 1; row >= 0; row--) {
    for (let column = row + 1; column < order; column++) {
      solution[row] -= rows[row][column] * solution[column];
    }
    solution[row] /= rows[row][row];
  }
  return solution;
}
