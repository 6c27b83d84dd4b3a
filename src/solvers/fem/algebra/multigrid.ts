import { identity } from '../../../math/matrices.js';
import type { BlockMatrix } from './block-matrix.js';
import { inverseDiagonal } from './semidefinite.js';
import type { Bundle, Workspace } from './workspace.js';

/** A coarse level is so much cheaper than the one above that a second cycle on it pays. */
const COARSE_CYCLES = 2;
const COARSEST_SWEEPS = 4;

/** A coarser level, and how its unknowns give those of the level above. */
export interface Coarsening {
  prolongation: BlockMatrix;
  matrix: BlockMatrix;
}

/** What a cycle needs of one level, all stored in the workspace. */
export interface Level {
  matrix: number;
  inverseDiagonal: number;
  scratch: Bundle;
  coarser?: CoarseLevel;
}

interface CoarseLevel extends Level {
  prolongation: number;
  rightSide: Bundle;
  solution: Bundle;
  correction: Bundle;
}

export function storeCoarseLevels(
  space: Workspace,
  [first, ...others]: Coarsening[],
): CoarseLevel | undefined {
  if (first === undefined) {
    return undefined;
  }
  const { matrix, prolongation } = first;
  const bundle = () => space.allocate(matrix.columnCount * matrix.blockSize * space.lanes);
  return {
    matrix: space.storeMatrix(matrix),
    inverseDiagonal: space.storeMatrix(inverseDiagonal(matrix)),
    prolongation: space.storeMatrix(prolongation),
    scratch: bundle(),
    rightSide: bundle(),
    solution: bundle(),
    correction: bundle(),
    coarser: storeCoarseLevels(space, others),
  };
}

/** One cycle from zero. It is symmetric and positive, as conjugate gradients need. */
export function cycle(space: Workspace, level: Level, rightSide: Bundle, solution: Bundle): void {
  const { kernels, laneBytes } = space;
  const { matrix, inverseDiagonal, scratch, coarser } = level;
  space.copy(rightSide, scratch);
  kernels.sweepForward(matrix, inverseDiagonal, solution.address, scratch.address, laneBytes);
  if (coarser !== undefined) {
    space.clear(coarser.rightSide);
    kernels.restrict(coarser.prolongation, scratch.address, coarser.rightSide.address, laneBytes);
    solveRoughly(space, coarser);
    kernels.prolong(coarser.prolongation, coarser.solution.address, solution.address, laneBytes);
  }
  space.copy(rightSide, scratch);
  kernels.sweepBackward(matrix, inverseDiagonal, solution.address, scratch.address, laneBytes);
}

function solveRoughly(space: Workspace, level: CoarseLevel): void {
  const { rightSide, solution, correction } = level;
  const cycles = level.coarser === undefined ? COARSEST_SWEEPS : COARSE_CYCLES;
  cycle(space, level, rightSide, correction);
  space.copy(correction, solution);
  for (let done = 1; done < cycles; done++) {
    space.addProduct(level.matrix, correction, rightSide, -1);
    cycle(space, level, rightSide, correction);
    space.addMixture(correction, identity(space.lanes), solution);
  }
}
