// Coarse levels whose unknowns are the rigid motions of groups of points (Vaněk et al. 1996).

import { dot, identity } from '../../../math/matrices.js';
import type { Vec3 } from '../../../math/vectors.js';
import { type Aggregates, aggregate } from './aggregates.js';
import { type BlockMatrix, blockAt, entryAt, patternOf, zeroMatrix } from './block-matrix.js';
import type { Coarsening } from './multigrid.js';
import { galerkinProduct, product, unfolded } from './products.js';
import { inverseDiagonal } from './semidefinite.js';

const FEWEST_POINTS = 20;
const POWER_STEPS = 10;

/** Where a level's unknowns are. A point of a solid's aggregate has a second row, its rotation. */
export interface Points {
  size: Vec3;
  positions: Float64Array;
}

export function aggregationLevels(matrix: BlockMatrix, points: Points): Coarsening[] {
  const pointCount = points.positions.length / 3;
  if (pointCount <= FEWEST_POINTS) {
    return [];
  }
  const whole = unfolded(matrix);
  const aggregates = aggregate(whole, matrix.columnCount / pointCount);
  if (2 * aggregates.count > pointCount) {
    return [];
  }
  const centres = centresOf(points, aggregates);
  const motions = rigidMotions(matrix, points, centres, aggregates);
  const prolongation = product(jacobiStep(product(inverseDiagonal(matrix), whole)), motions);
  const coarse = galerkinProduct(matrix, prolongation);
  return [{ prolongation, matrix: coarse }, ...aggregationLevels(coarse, centres)];
}

/** The shortest of a difference's periodic images. */
function nearest(difference: number, period: number): number {
  return difference - period * Math.round(difference / period);
}

function centresOf({ size, positions }: Points, { count, owners }: Aggregates): Points {
  const centres = new Float64Array(3 * count);
  const members = new Int32Array(count);
  owners.forEach((owner, point) => {
    members[owner]++;
    for (let axis = 0; axis < 3; axis++) {
      const offset = nearest(positions[3 * point + axis] - centres[3 * owner + axis], size[axis]);
      centres[3 * owner + axis] += offset / members[owner];
    }
  });
  return { size, positions: centres };
}

/** How each point moves when its aggregate shifts, and turns about its centre. */
function rigidMotions(
  { blockSize, columnCount: rowCount }: BlockMatrix,
  { size, positions }: Points,
  centres: Points,
  { count, owners }: Aggregates,
): BlockMatrix {
  const rowsPerPoint = rowCount / owners.length;
  const turns = blockSize === 3;
  const modes = turns ? 2 : 1;
  const pattern = patternOf(rowCount, modes * count, (row, add) => {
    const owner = owners[Math.floor(row / rowsPerPoint)];
    for (let mode = row % rowsPerPoint; mode < modes; mode++) {
      add(modes * owner + mode);
    }
  });
  const motions = zeroMatrix(pattern, blockSize);
  const unit = identity(blockSize);
  for (let row = 0; row < rowCount; row++) {
    const first = pattern.rowStarts[row];
    blockAt(motions, first).set(unit);
    if (turns && row % rowsPerPoint === 0) {
      const point = row / rowsPerPoint;
      const centre = 3 * owners[point];
      const [x, y, z] = size.map((period, axis) =>
        nearest(positions[3 * point + axis] - centres.positions[centre + axis], period),
      );
      blockAt(motions, first + 1).set([0, z, -y, -z, 0, x, y, -x, 0].map((arm) => arm / size[0]));
    }
  }
  return motions;
}

/** Turns D⁻¹A into I − ω D⁻¹A, with the damping that best lowers the energy of what it acts on. */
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

function spectralRadius(matrix: BlockMatrix): number {
  const length = matrix.columnCount * matrix.blockSize;
  // A sawtooth without pattern, so that it has a part along every eigenvector.
  let vector: Float64Array = new Float64Array(length).map((_, at) => ((at * at) % 1009) - 504);
  let growth = 1;
  for (let step = 0; step < POWER_STEPS; step++) {
    const image = applied(matrix, vector);
    growth = Math.sqrt(dot(image, image) / dot(vector, vector));
    vector = image;
  }
  return growth;
}

function applied(matrix: BlockMatrix, vector: Float64Array): Float64Array {
  const { blockSize, rowStarts, columns, values } = matrix;
  const image = new Float64Array(vector.length);
  for (let row = 0; row < matrix.columnCount; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      let at = blockSize * blockSize * entry;
      for (let i = 0; i < blockSize; i++) {
        for (let j = 0; j < blockSize; j++) {
          image[blockSize * row + i] += values[at++] * vector[blockSize * columns[entry] + j];
        }
      }
    }
  }
  return image;
}
