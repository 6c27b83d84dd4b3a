import { type BlockMatrix, entryAt } from './block-matrix.js';

/** Weaker couplings, such as those from a stiff phase to a soft one, bind no aggregate. */
const STRONG_COUPLING = 0.04;
const FREE = -1;

export interface Aggregates {
  count: number;
  /** The aggregate of each point. */
  owners: Int32Array;
}

/**
 * Groups points with their strongly coupled neighbours (Vaněk, Mandel and Brezina 1996). `matrix`
 * has both triangles. Of a point's `rowsPerPoint` rows, the first is its translation.
 */
export function aggregate(matrix: BlockMatrix, rowsPerPoint: number): Aggregates {
  const neighbours = strongNeighbours(matrix, rowsPerPoint);
  const seeded = new Int32Array(neighbours.length).fill(FREE);
  let count = 0;
  neighbours.forEach((around, point) => {
    const members = [point, ...around];
    if (members.every((member) => seeded[member] === FREE)) {
      for (const member of members) {
        seeded[member] = count;
      }
      count++;
    }
  });
  const owners = seeded.map((owner, point) => {
    const nearest = neighbours[point].find((other) => seeded[other] !== FREE) ?? point;
    return owner === FREE ? seeded[nearest] : owner;
  });
  return { count, owners };
}

/** Strongest first. */
function strongNeighbours(matrix: BlockMatrix, rowsPerPoint: number): number[][] {
  const { rowStarts, columns, columnCount } = matrix;
  const diagonal = Float64Array.from({ length: columnCount }, (_, row) =>
    blockNorm(matrix, entryAt(matrix, row, row)),
  );
  return Array.from({ length: columnCount / rowsPerPoint }, (_, point) => {
    const row = point * rowsPerPoint;
    const strong: { other: number; coupling: number }[] = [];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const column = columns[entry];
      const coupling = blockNorm(matrix, entry) / Math.sqrt(diagonal[row] * diagonal[column]);
      if (column !== row && column % rowsPerPoint === 0 && coupling > STRONG_COUPLING) {
        strong.push({ other: column / rowsPerPoint, coupling });
      }
    }
    return strong.sort((a, b) => b.coupling - a.coupling).map(({ other }) => other);
  });
}

function blockNorm({ blockSize, values }: BlockMatrix, entry: number): number {
  const area = blockSize * blockSize;
  let squares = 0;
  for (let at = area * entry; at < area * (entry + 1); at++) {
    squares += values[at] * values[at];
  }
  return Math.sqrt(squares);
}
