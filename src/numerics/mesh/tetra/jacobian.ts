import { NODE_BETWEEN } from './topology.js';

export const JACOBIAN_TERMS = 20;

/** Corners i, j, k, at 16 i + 4 j + k, add to the same Bernstein coefficient in any order. */
const TRIPLES = Array.from({ length: 64 }, (_, at) =>
  [at >> 4, (at >> 2) & 3, at & 3].sort().join(),
);
const TERMS = [...new Set(TRIPLES)];
const TERM_OF = Int32Array.from(TRIPLES, (triple) => TERMS.indexOf(triple));
const TERM_WEIGHTS = Float64Array.from(
  TERMS,
  (term) => 1 / TRIPLES.filter((triple) => triple === term).length,
);

/** The three columns of the Jacobian matrix at each corner, at 9 corner + 3 column. */
const columns = new Float64Array(36);

/**
 * Writes the Bernstein coefficients of a 10-node element's Jacobian determinant, a cubic. It lies
 * between the least and the greatest of them (Johnen et al. 2013); their mean is six volumes.
 */
export function jacobianTerms(nodes: Float64Array, terms: Float64Array): void {
  for (let corner = 0; corner < 4; corner++) {
    for (let axis = 0; axis < 3; axis++) {
      const first = derivative(nodes, corner, 0, axis);
      for (let column = 0; column < 3; column++) {
        columns[9 * corner + 3 * column + axis] =
          derivative(nodes, corner, column + 1, axis) - first;
      }
    }
  }
  terms.fill(0);
  for (let pair = 0; pair < 16; pair++) {
    const u = 9 * (pair >> 2);
    const v = 9 * (pair & 3) + 3;
    const x = columns[u + 1] * columns[v + 2] - columns[u + 2] * columns[v + 1];
    const y = columns[u + 2] * columns[v] - columns[u] * columns[v + 2];
    const z = columns[u] * columns[v + 1] - columns[u + 1] * columns[v];
    for (let third = 0; third < 4; third++) {
      const w = 9 * third + 6;
      const term = TERM_OF[4 * pair + third];
      terms[term] +=
        TERM_WEIGHTS[term] * (x * columns[w] + y * columns[w + 1] + z * columns[w + 2]);
    }
  }
}

/** The position's derivative at a corner, on the way to another corner. */
function derivative(nodes: Float64Array, corner: number, towards: number, axis: number): number {
  if (towards === corner) {
    return 0;
  }
  const here = nodes[3 * corner + axis];
  const middle = nodes[3 * NODE_BETWEEN[4 * corner + towards] + axis];
  return 4 * (middle - here) - (nodes[3 * towards + axis] - here);
}

/** Six times the volume of the straight tetrahedron on the first four nodes. */
export function straightJacobian(nodes: Float64Array): number {
  const ux = nodes[3] - nodes[0];
  const uy = nodes[4] - nodes[1];
  const uz = nodes[5] - nodes[2];
  const vx = nodes[6] - nodes[0];
  const vy = nodes[7] - nodes[1];
  const vz = nodes[8] - nodes[2];
  return (
    (uy * vz - uz * vy) * (nodes[9] - nodes[0]) +
    (uz * vx - ux * vz) * (nodes[10] - nodes[1]) +
    (ux * vy - uy * vx) * (nodes[11] - nodes[2])
  );
}

export function leastOf(terms: Float64Array): number {
  let least = Infinity;
  for (let term = 0; term < terms.length; term++) {
    least = Math.min(least, terms[term]);
  }
  return least;
}
