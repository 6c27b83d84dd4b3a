import type { Vec2 } from '../../mesh/section/plane.js';

/** The multiquadric (r² + c²)^p of Rodrigues et al. (2018). */
const SHAPE_C = 1e-4;
const SHAPE_P = 0.9999;

const LINEAR_TERMS = 3;

/**
 * The radial point interpolation through `nodes`, with a linear basis: each node's shape function,
 * averaged over `points`. The nodes should lie around the origin, within a distance of about 1.
 */
export function meanShapeFunctions(nodes: Vec2[], points: Vec2[]): number[] {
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
