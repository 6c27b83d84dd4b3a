// The multigrid preconditioner: a W-cycle with a Gauss-Seidel sweep before and after each coarse
// correction.

import { identity } from '#numerics/math/matrices';
import type { BlockMatrix } from './block-matrix.js';
import { inverseDiagonal } from './semidefinite.js';
import type { MultigridWorkspace, MultiVector } from './workspace.js';

/** A coarse level is so much cheaper than the one above that a second cycle on it pays. */
const COARSE_CYCLES = 2;
/** The coarsest level is not factorized: it gets this many symmetric sweeps. */
const COARSEST_SWEEPS = 4;

/** A coarser level, and how its unknowns give those of the level above. */
export interface Coarsening {
  prolongation: BlockMatrix;
  matrix: BlockMatrix;
}

/** What a cycle needs of one level, all stored in the workspace. Matrices are addresses. */
export interface Level {
  matrix: number;
  inverseDiagonal: number;
  scratch: MultiVector;
  coarser?: CoarseLevel;
}

interface CoarseLevel extends Level {
  prolongation: number;
  rightSide: MultiVector;
  solution: MultiVector;
  correction: MultiVector;
}

export function storeCoarseLevels(
  space: MultigridWorkspace,
  [first, ...others]: Coarsening[],
): CoarseLevel | undefined {
  if (first === undefined) {
    return undefined;
  }
  const { matrix, prolongation } = first;
  const allocate = () => space.allocate(matrix.columnCount * matrix.blockSize * space.lanes);
  return {
    matrix: space.storeMatrix(matrix),
    inverseDiagonal: space.storeMatrix(inverseDiagonal(matrix)),
    prolongation: space.storeMatrix(prolongation),
    scratch: allocate(),
    rightSide: allocate(),
    solution: allocate(),
    correction: allocate(),
    coarser: storeCoarseLevels(space, others),
  };
}

/** One cycle from zero. It is symmetric and positive definite, as conjugate gradients need. */
export function wCycle(
  space: MultigridWorkspace,
  level: Level,
  rightSide: MultiVector,
  solution: MultiVector,
): void {
  const { kernels, laneBytes } = space;
  const { matrix, inverseDiagonal, scratch, coarser } = level;
  space.copy(rightSide, scratch);
  kernels.sweepForward(matrix, inverseDiagonal, solution.address, scratch.address, laneBytes);
  if (coarser !== undefined) {
    space.clear(coarser.rightSide);
    kernels.restrict(coarser.prolongation, scratch.address, coarser.rightSide.address, laneBytes);
    solveCoarse(space, coarser);
    kernels.prolong(coarser.prolongation, coarser.solution.address, solution.address, laneBytes);
  }
  space.copy(rightSide, scratch);
  kernels.sweepBackward(matrix, inverseDiagonal, solution.address, scratch.address, laneBytes);
}

/** Improves a coarse solution by repeated cycles on its residual. It overwrites `rightSide`. */
function solveCoarse(space: MultigridWorkspace, level: CoarseLevel): void {
  const { rightSide, solution, correction } = level;
  const cycles = level.coarser === undefined ? COARSEST_SWEEPS : COARSE_CYCLES;
  wCycle(space, level, rightSide, correction);
  space.copy(correction, solution);
  for (let done = 1; done < cycles; done++) {
    space.addProduct(level.matrix, correction, rightSide, -1);
    wCycle(space, level, rightSide, correction);
    space.addCombination(correction, identity(space.lanes), solution);
  }
}
