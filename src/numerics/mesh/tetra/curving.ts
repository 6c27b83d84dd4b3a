// Curves the 10-node elements: mid-edge nodes go onto the true surfaces, and the elements that this
// tangles (whose Jacobian is not safely positive) are untangled.

import { surfacesAlong } from './interfaces.js';
import { JACOBIAN_TERMS, jacobianTerms, leastOf, straightJacobian } from './jacobian.js';
import { BOX_FACES, INTERFACE } from './particles.js';
import { NIL, type PeriodicMesh, shellOf } from './periodic-mesh.js';
import { magnitude, projectShift } from './projection.js';
import { solveNewtonStep } from './remeshing/smoothing.js';
import { EDGE_CORNERS, NODE_BETWEEN } from './topology.js';

/** The farthest that a mid-edge node is moved to reach its surface, over the edge's length. */
const LARGEST_BEND = 0.4;
/** Over the straight element's Jacobian: the least allowed, and what a free node aims at. */
const MIN_JACOBIAN = 0.05;
const TARGET_JACOBIAN = 0.25;
/** Passes of untangling. In the first few, only the nodes that no surface holds are moved. */
const UNTANGLING_PASSES = 8;
const FREE_PASSES = 3;
/** Bends that still tangle shrink by this factor, and are zero after so many times. */
const SHRINK = 0.7;
const SHRINKS_TO_STRAIGHT = 7;
const GAUSS_NEWTON_STEPS = 5;
/** Keeps the node near where it was when nothing else decides. */
const DAMPING = 0.05;

/** An edge is on no interface, is bent onto its surfaces, or could not reach them. */
const [FREE, ON_SURFACE, HELD_BACK] = [0, 1, 2];

const nodes = new Float64Array(30);
const middle = new Float64Array(3);
const bend = new Float64Array(3);
const terms = new Float64Array(JACOBIAN_TERMS);
const matrix = new Float64Array(9);
const gradient = new Float64Array(3);
const step = new Float64Array(3);

/** The edges of a finished mesh, and how each is bent. */
export class CurvedEdges {
  /** The two nodes of each edge. */
  readonly ends: number[] = [];
  /** The six edges of each element, in the order of EDGE_CORNERS. */
  readonly ofTet: Int32Array;
  /** The vector from each edge's midpoint to its mid-edge node. */
  readonly bends: Float64Array;
  readonly count: number;

  constructor(readonly mesh: PeriodicMesh) {
    const { corners, nextCorner } = mesh;
    this.ofTet = new Int32Array(6 * mesh.slotCount);
    const latestEdgeTo = new Int32Array(mesh.nodeCount).fill(NIL);
    for (let a = 0; a < mesh.nodeCount; a++) {
      const firstOfNode = this.ends.length / 2;
      for (let corner = mesh.firstCorner[a]; corner !== NIL; corner = nextCorner[corner]) {
        for (let mask = 1; mask < 4; mask++) {
          const b = corners[corner ^ mask];
          if (b < a) {
            continue;
          }
          if (latestEdgeTo[b] < firstOfNode) {
            latestEdgeTo[b] = this.ends.length / 2;
            this.ends.push(a, b);
          }
          const place = NODE_BETWEEN[4 * (corner & 3) + ((corner ^ mask) & 3)] - 4;
          this.ofTet[6 * (corner >> 2) + place] = latestEdgeTo[b];
        }
      }
    }
    this.count = this.ends.length / 2;
    this.bends = new Float64Array(3 * this.count);
  }

  /** Writes the Bernstein coefficients of an element's Jacobian, over the straight element's. */
  relativeJacobian(tet: number, terms: Float64Array): void {
    const { mesh, bends, ofTet } = this;
    const origin = mesh.corners[4 * tet];
    for (let axis = 0; axis < 3; axis++) {
      for (let corner = 1; corner < 4; corner++) {
        nodes[3 * corner + axis] = mesh.span(origin, mesh.corners[4 * tet + corner], axis);
      }
      for (let place = 0; place < 6; place++) {
        const ends = EDGE_CORNERS[place];
        const midpoint = (nodes[3 * ends[0] + axis] + nodes[3 * ends[1] + axis]) / 2;
        nodes[3 * (4 + place) + axis] = midpoint + bends[3 * ofTet[6 * tet + place] + axis];
      }
    }
    jacobianTerms(nodes, terms);
    const straight = straightJacobian(nodes);
    for (let term = 0; term < JACOBIAN_TERMS; term++) {
      terms[term] /= straight;
    }
  }

  tetsAround(edge: number): number[] {
    const { mesh, ends } = this;
    const a = ends[2 * edge];
    const b = ends[2 * edge + 1];
    const tets: number[] = [];
    for (let corner = mesh.firstCorner[a]; corner !== NIL; corner = mesh.nextCorner[corner]) {
      if (mesh.hasNode(corner >> 2, b)) {
        tets.push(corner >> 2);
      }
    }
    return tets;
  }
}

/**
 * Bends the interfaces' edges onto the true surfaces, as far as keeps every Jacobian positive.
 * Returns the share of those edges that stop short.
 */
export function curveEdges(edges: CurvedEdges): number {
  const states = new Uint8Array(edges.count).map((_, edge) => bendToSurface(edges, edge));
  const exactBends = edges.bends.slice();
  const onInterfaces: number[] = [];
  for (let edge = 0; edge < edges.count; edge++) {
    if (states[edge] !== FREE) {
      onInterfaces.push(edge);
    }
  }
  let tangled = tangledAround(edges, onInterfaces);
  for (let pass = 0; pass < UNTANGLING_PASSES && tangled.length > 0; pass++) {
    const involved = edgesOf(edges, tangled);
    const movable = involved.filter((edge) => states[edge] === FREE || pass >= FREE_PASSES);
    for (const edge of movable) {
      untangleEdge(edges, edge, states[edge] === FREE ? TARGET_JACOBIAN : 2 * MIN_JACOBIAN);
    }
    tangled = tangledAround(edges, involved);
  }
  // Straight elements are valid, so this ends.
  const shrinks = new Uint8Array(edges.count);
  while (tangled.length > 0) {
    const involved = edgesOf(edges, tangled);
    const bent = involved.filter((edge) => shrinks[edge] < SHRINKS_TO_STRAIGHT);
    for (const edge of bent) {
      const factor = ++shrinks[edge] < SHRINKS_TO_STRAIGHT ? SHRINK : 0;
      for (let at = 3 * edge; at < 3 * edge + 3; at++) {
        edges.bends[at] *= factor;
      }
    }
    tangled = tangledAround(edges, bent);
  }
  const hasMoved = (edge: number) =>
    [0, 1, 2].some((axis) => edges.bends[3 * edge + axis] !== exactBends[3 * edge + axis]);
  const heldBack = onInterfaces.filter((edge) => states[edge] === HELD_BACK || hasMoved(edge));
  return heldBack.length && heldBack.length / onInterfaces.length;
}

function bendToSurface({ mesh, ends, bends }: CurvedEdges, edge: number): number {
  const a = ends[2 * edge];
  const b = ends[2 * edge + 1];
  const shared = mesh.constraints[a] & mesh.constraints[b];
  const shell = shared & INTERFACE ? shellOf(mesh, a, b) : undefined;
  const surfaces = shell ? surfacesAlong(mesh, shell) : 0;
  if (surfaces === 0) {
    return FREE;
  }
  for (let axis = 0; axis < 3; axis++) {
    middle[axis] = mesh.offset(a, axis) + mesh.span(a, b, axis) / 2;
  }
  const particle = mesh.particles[mesh.owners[a]];
  const isReached = projectShift(particle, surfaces | (shared & BOX_FACES), middle, bend.fill(0));
  if (!isReached || magnitude(bend) > LARGEST_BEND * mesh.distance(a, b)) {
    return HELD_BACK;
  }
  bends.set(bend, 3 * edge);
  return ON_SURFACE;
}

function edgesOf({ ofTet }: CurvedEdges, tets: number[]): number[] {
  return [...new Set(tets.flatMap((tet) => [...ofTet.subarray(6 * tet, 6 * tet + 6)]))];
}

function tangledAround(edges: CurvedEdges, around: number[]): number[] {
  const tets = new Set(around.flatMap((edge) => edges.tetsAround(edge)));
  return [...tets].filter((tet) => {
    edges.relativeJacobian(tet, terms);
    return !(leastOf(terms) >= MIN_JACOBIAN);
  });
}

/** Moves a mid-edge node by Gauss-Newton, to lift the relative Jacobians round it to `wanted`. */
function untangleEdge(edges: CurvedEdges, edge: number, wanted: number): void {
  const { mesh, ends, bends } = edges;
  const length = mesh.distance(ends[2 * edge], ends[2 * edge + 1]);
  const rows = affineTerms(edges, edge, length);
  for (let at = 0; at < rows.length; at += 4) {
    rows[at] -= wanted;
  }
  const shift = new Float64Array(3);
  let least = shortfall(rows, shift);
  for (let count = 0; count < GAUSS_NEWTON_STEPS && least > 0; count++) {
    solveNewtonStep(matrix, gradient, step);
    let share = 1;
    const trial = () => shift.map((value, axis) => value + share * step[axis]);
    while (share > 0.1 && shortfall(rows, trial()) >= least) {
      share /= 2;
    }
    if (share <= 0.1) {
      break;
    }
    shift.set(trial());
    least = shortfall(rows, shift);
  }
  for (let axis = 0; axis < 3; axis++) {
    bends[3 * edge + axis] += length * shift[axis];
  }
}

/** Each coefficient is affine in one node: its value, then its three slopes per edge length. */
function affineTerms(edges: CurvedEdges, edge: number, length: number): Float64Array {
  const { mesh, ends, bends } = edges;
  const faces = mesh.constraints[ends[2 * edge]] & mesh.constraints[ends[2 * edge + 1]];
  const tets = edges.tetsAround(edge);
  const rows = new Float64Array(4 * JACOBIAN_TERMS * tets.length);
  tets.forEach((tet, index) => {
    const first = 4 * JACOBIAN_TERMS * index;
    edges.relativeJacobian(tet, terms);
    for (let term = 0; term < JACOBIAN_TERMS; term++) {
      rows[first + 4 * term] = terms[term];
    }
    for (let axis = 0; axis < 3; axis++) {
      if (faces & (1 << axis)) {
        continue;
      }
      const original = bends[3 * edge + axis];
      bends[3 * edge + axis] += length;
      edges.relativeJacobian(tet, terms);
      bends[3 * edge + axis] = original;
      for (let term = 0; term < JACOBIAN_TERMS; term++) {
        rows[first + 4 * term + 1 + axis] = terms[term] - rows[first + 4 * term];
      }
    }
  });
  return rows;
}

/** The sum of the squared shortfalls after a shift. Writes its `matrix` and `gradient`. */
function shortfall(rows: Float64Array, shift: Float64Array): number {
  let sum = 0;
  gradient.fill(0);
  matrix.fill(0);
  matrix[0] = matrix[4] = matrix[8] = DAMPING;
  for (let at = 0; at < rows.length; at += 4) {
    const excess =
      rows[at] + rows[at + 1] * shift[0] + rows[at + 2] * shift[1] + rows[at + 3] * shift[2];
    if (excess >= 0) {
      continue;
    }
    sum += excess * excess;
    for (let row = 0; row < 3; row++) {
      gradient[row] += excess * rows[at + 1 + row];
      for (let column = 0; column <= row; column++) {
        matrix[3 * row + column] += rows[at + 1 + row] * rows[at + 1 + column];
      }
    }
  }
  return sum;
}
