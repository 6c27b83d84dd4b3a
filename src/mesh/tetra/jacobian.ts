import { EDGE_CORNERS } from './mesh.js';

export const JACOBIAN_TERMS = 20;

/** For corners i, j, k at 16 i + 4 j + k: the Bernstein coefficient that they add to. */
const TERM_OF = new Int32Array(64);
const TERM_WEIGHTS = new Float64Array(JACOBIAN_TERMS);
/** The mid-edge node between corners i and j, at 4 i + j. */
export const NODE_BETWEEN = new Int32Array(16);

function buildTables(): void {
  const names: string[] = [];
  for (let triple = 0; triple < 64; triple++) {
    const name = [triple >> 4, (triple >> 2) & 3, triple & 3].sort().join();
    if (!names.includes(name)) {
      names.push(name);
    }
    TERM_OF[triple] = names.indexOf(name);
  }
  TERM_WEIGHTS.forEach((_, term) => {
    TERM_WEIGHTS[term] = 1 / TERM_OF.filter((other) => other === term).length;
  });
  EDGE_CORNERS.forEach(([first, second], edge) => {
    NODE_BETWEEN[4 * first + second] = 4 + edge;
    NODE_BETWEEN[4 * second + first] = 4 + edge;
  });
}
buildTables();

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
