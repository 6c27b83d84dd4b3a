import { JACOBIAN_TERMS } from '../jacobian.js';
import { solveDownhill } from '../remeshing/ball-energy.js';
import type { Edges } from './edges.js';

const STEPS = 5;
/** Keeps the node near where it was when nothing else decides. */
const DAMPING = 0.05;

const terms = new Float64Array(JACOBIAN_TERMS);
const matrix = new Float64Array(9);
const gradient = new Float64Array(3);
const step = new Float64Array(3);

/** Moves a mid-edge node, to lift the Jacobians round its edge to `wanted` of the straight ones. */
export function relaxEdge(edges: Edges, edge: number, wanted: number): void {
  const { mesh, ends, bends } = edges;
  const length = mesh.distance(ends[2 * edge], ends[2 * edge + 1]);
  const rows = affineTerms(edges, edge, length);
  for (let at = 0; at < rows.length; at += 4) {
    rows[at] -= wanted;
  }
  const shift = new Float64Array(3);
  let least = shortfall(rows, shift);
  for (let count = 0; count < STEPS && least > 0; count++) {
    solveDownhill(matrix, gradient, step);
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
function affineTerms(edges: Edges, edge: number, length: number): Float64Array {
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
      const bend = bends[3 * edge + axis];
      bends[3 * edge + axis] += length;
      edges.relativeJacobian(tet, terms);
      bends[3 * edge + axis] = bend;
      for (let term = 0; term < JACOBIAN_TERMS; term++) {
        rows[first + 4 * term + 1 + axis] = terms[term] - rows[first + 4 * term];
      }
    }
  });
  return rows;
}

/** The sum of the squared shortfalls after a shift. Leaves its normal equations behind. */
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
