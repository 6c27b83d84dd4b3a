// Algebraic multigrid by smoothed aggregation (Vaněk, Mandel and Brezina 1996): the unknowns of a
// coarse level are the rigid motions of aggregates, groups of strongly coupled points.

import { dot, identity } from '#numerics/math/matrices';
import { minimumImage } from '#numerics/math/scalars';
import type { Vec3 } from '#numerics/math/vectors';
import {
  type BlockMatrix,
  entryAt,
  galerkinProduct,
  patternOf,
  sparseProduct,
  withBothTriangles,
  zeroMatrix,
} from './block-matrix.js';
import type { Coarsening } from './multigrid.js';
import { inverseDiagonal } from './semidefinite.js';

/** A level of no more points than this is the coarsest. */
const FEWEST_POINTS = 20;
/** Weaker couplings, such as those from a stiff phase to a soft one, bind no aggregate. */
const STRONG_COUPLING = 0.04;
const FREE = -1;
const POWER_STEPS = 10;

/** Where a level's unknowns are. In elasticity a coarse point has a second row, its rotation. */
interface Points {
  size: Vec3;
  positions: Float64Array;
}

interface Aggregates {
  count: number;
  /** The aggregate of each point. */
  owners: Int32Array;
}

/** The levels below `matrix`, down to one that is small or no longer halves. */
export function aggregationLevels(matrix: BlockMatrix, points: Points): Coarsening[] {
  const pointCount = points.positions.length / 3;
  if (pointCount <= FEWEST_POINTS) {
    return [];
  }
  const whole = withBothTriangles(matrix);
  const aggregates = aggregate(whole, matrix.columnCount / pointCount);
  if (2 * aggregates.count > pointCount) {
    return [];
  }
  const centres = centresOf(points, aggregates);
  const motions = rigidMotions(matrix, points, centres, aggregates);
  const smoother = jacobiStep(sparseProduct(inverseDiagonal(matrix), whole));
  const prolongation = sparseProduct(smoother, motions);
  const coarse = galerkinProduct(matrix, prolongation);
  return [{ prolongation, matrix: coarse }, ...aggregationLevels(coarse, centres)];
}

/**
 * A point whose strong neighbours are all free seeds an aggregate, which the rest join by their
 * strongest coupling. `matrix` has both triangles. A point's first row is its translation.
 */
function aggregate(matrix: BlockMatrix, rowsPerPoint: number): Aggregates {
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
    const strongest = neighbours[point].find((other) => seeded[other] !== FREE) ?? point;
    return owner === FREE ? seeded[strongest] : owner;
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

function centresOf({ size, positions }: Points, { count, owners }: Aggregates): Points {
  const centres = new Float64Array(3 * count);
  const members = new Int32Array(count);
  owners.forEach((owner, point) => {
    members[owner]++;
    for (let axis = 0; axis < 3; axis++) {
      const at = 3 * owner + axis;
      const offset = minimumImage(positions[3 * point + axis] - centres[at], size[axis]);
      centres[at] += offset / members[owner];
    }
  });
  return { size, positions: centres };
}

/** The tentative prolongation: how each point moves when its aggregate translates and rotates. */
function rigidMotions(
  { blockSize, columnCount: rowCount }: BlockMatrix,
  { size, positions }: Points,
  centres: Points,
  { count, owners }: Aggregates,
): BlockMatrix {
  const rowsPerPoint = rowCount / owners.length;
  const hasRotations = blockSize === 3;
  const modes = hasRotations ? 2 : 1;
  const pattern = patternOf(rowCount, modes * count, (row, add) => {
    const owner = owners[Math.floor(row / rowsPerPoint)];
    for (let mode = row % rowsPerPoint; mode < modes; mode++) {
      add(modes * owner + mode);
    }
  });
  const motions = zeroMatrix(pattern, blockSize);
  const unit = identity(blockSize);
  for (let row = 0; row < rowCount; row++) {
    const start = unit.length * pattern.rowStarts[row];
    motions.values.set(unit, start);
    if (hasRotations && row % rowsPerPoint === 0) {
      const point = row / rowsPerPoint;
      const centre = 3 * owners[point];
      const [x, y, z] = size.map((period, axis) =>
        minimumImage(positions[3 * point + axis] - centres.positions[centre + axis], period),
      );
      const rotation = [0, z, -y, -z, 0, x, y, -x, 0].map((arm) => arm / size[0]);
      motions.values.set(rotation, start + unit.length);
    }
  }
  return motions;
}

/** The prolongation smoother, a damped Jacobi step: turns D⁻¹A into I − ω D⁻¹A, with ω = 4 / 3ρ. */
function jacobiStep(scaled: BlockMatrix): BlockMatrix {
  const { blockSize, values } = scaled;
  const damping = 4 / (3 * spectralRadius(scaled));
  for (let at = 0; at < values.length; at++) {
    values[at] *= -damping;
  }
  for (let row = 0; row < scaled.columnCount; row++) {
    const start = blockSize * blockSize * entryAt(scaled, row, row);
    for (let i = 0; i < blockSize; i++) {
      values[start + i * (blockSize + 1)] += 1;
    }
  }
  return scaled;
}

/** By power iteration. */
function spectralRadius(matrix: BlockMatrix): number {
  const length = matrix.columnCount * matrix.blockSize;
  // A pseudo-random start, so that it has a part along every eigenvector.
  let vector: Float64Array = new Float64Array(length).map((_, at) => ((at * at) % 1009) - 504);
  let growth = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    const result = timesVector(matrix, vector);
    growth = Math.sqrt(dot(result, result) / dot(vector, vector));
    vector = result;
  }
  return growth;
}

function timesVector(matrix: BlockMatrix, vector: Float64Array): Float64Array {
  const { blockSize, rowStarts, columns, values } = matrix;
  const result = new Float64Array(vector.length);
  for (let row = 0; row < matrix.columnCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      let at = blockSize * blockSize * entry;
      for (let i = 0; i < blockSize; i++) {
        for (let j = 0; j < blockSize; j++) {
          result[blockSize * row + i] += values[at++] * vector[blockSize * columns[entry] + j];
        }
      }
    }
  }
  return result;
}
