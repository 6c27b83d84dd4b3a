// Solving to an accuracy. A solver supplies its levels: the same problem on ever finer grids,
// meshes or sections. They are solved in turn until the estimated error is small enough.

import { combine, type Matrix, orderOf } from '#numerics/math/matrices';
import { roundTo } from '#numerics/math/scalars';

/** How finely to solve. At most one of the two is set. */
export interface Fineness {
  /** The relative discretization error wanted. */
  accuracy?: number;
  /** One fixed level, not extrapolated. */
  resolution?: number;
}

export const DEFAULT_ACCURACY = 0.005;

/** What every solver reports of its finest level. */
export interface RefinementReport {
  resolution: number;
  /** Estimated and relative. Null on one fixed level, or where a solve failed. */
  discretizationError: number | null;
  /** Says why the accuracy was not met. */
  warning?: string;
}

/** A `Level` names one discretization, such as a grid by its resolution. */
export interface Levels<Level, Solution, Result extends Estimate> {
  /** What the first estimate needs, the finest last. */
  first: Level[];
  solve(level: Level, history: History<Level, Solution>): Solution;
  /** What the solved levels say of the limit of fine ones. `previous` is the last call's result. */
  estimate(history: History<Level, Solution>, previous?: Result): Result;
  /** What the next estimate needs, the finest last. None if no finer level is allowed or helps. */
  next(finest: Level, estimate: Result): Level[];
  /** Where solutions are large: how many of the latest an estimate reads. The rest are dropped. */
  historyLength?: number;
}

/** The levels solved so far. The latest comes first, and is the finest. */
export type History<Level, Solution> = { level: Level; solution: Solution }[];

/** A solver adds its extrapolated values, and whatever chooses its next level. */
export interface Estimate {
  /** Relative. Null if the levels so far say nothing of it. */
  error: number | null;
  /** The levels are so coarse that they may agree by chance, so a small error is not enough. */
  isProvisional?: boolean;
  /** The finest level's own solve failed, and a finer one would fare no better. */
  hasFailed?: boolean;
}

/** The finest level with its solution, the last estimate, and why no finer level was solved. */
export interface Refinement<Level, Solution, Result> {
  level: Level;
  solution: Solution;
  estimate: Result;
  stop: 'accurate' | 'failed' | 'exhausted';
}

/** No level is solved twice, nor one that is `known` already, as from a checkpoint. */
export function refineToAccuracy<Level, Solution, Result extends Estimate>(
  levels: Levels<Level, Solution, Result>,
  accuracy: number,
  known: History<Level, Solution> = [],
): Refinement<Level, Solution, Result> {
  let history = known;
  let estimate: Result | undefined;
  let wanted = levels.first;
  do {
    for (const level of wanted) {
      if (!history.some((solved) => solved.level === level)) {
        history = [{ level, solution: levels.solve(level, history) }, ...history];
      }
    }
    history = history.slice(0, levels.historyLength);
    estimate = levels.estimate(history, estimate);
    if (estimate.hasFailed) {
      return { ...history[0], estimate, stop: 'failed' };
    }
    if (estimate.error !== null && estimate.error <= accuracy && !estimate.isProvisional) {
      return { ...history[0], estimate, stop: 'accurate' };
    }
    wanted = levels.next(history[0].level, estimate);
  } while (wanted.length > 0);
  return { ...history[0], estimate, stop: 'exhausted' };
}

export function solutionAt<Level, Solution>(history: History<Level, Solution>, level: Level) {
  const solved = history.find((entry) => entry.level === level);
  if (solved === undefined) {
    throw new Error(`level ${level} has not been solved`);
  }
  return solved.solution;
}

/**
 * The weight of Richardson extrapolation: how far the limit lies beyond the fine level, over the
 * change from the coarse one. `errorRatio` is the coarse level's error over the fine level's, which
 * is the ratio of their spacings to the power of the order of convergence.
 */
export function richardsonWeight(errorRatio: number): number {
  return 1 / (errorRatio - 1);
}

/** Richardson extrapolation: fine + weight · (fine − coarse). */
export function extrapolate(coarse: Float64Array, fine: Float64Array, weight: number) {
  return combine(1 + weight, fine, -weight, coarse);
}

/**
 * The same limit, rounded so that a value on which both levels agree, such as a prescribed load,
 * stays exact. So does a value that the coarse level lacks, which NaN stands for.
 */
export function extrapolateValue(coarse: number, fine: number, weight: number): number {
  return fine + weight * (fine - coarse || 0);
}

export function extrapolateValues(coarse: Float64Array, fine: Float64Array, weight: number) {
  return fine.map((value, at) => extrapolateValue(coarse[at], value, weight));
}

/** A diagonal entry below this share of the largest is a direction that carries nothing. */
const MIN_DIAGONAL = 1e-6;

/**
 * The largest difference of any entry ij, over √(reference ii · reference jj). It is the same in
 * Mandel and in Voigt form. Without the floor on the diagonal, rows may differ in their units, and
 * an entry that is NaN is skipped.
 */
export function tensorDistance(tensor: Matrix, reference: Matrix, { hasFloor = true } = {}) {
  const order = orderOf(reference);
  const diagonal = Array.from({ length: order }, (_, i) => reference[(order + 1) * i]);
  const floor = MIN_DIAGONAL * Math.max(...diagonal) || 1;
  const scales = diagonal.map((entry) =>
    Math.sqrt(hasFloor ? Math.max(entry, floor) : Math.abs(entry)),
  );
  let largest = 0;
  for (let entry = 0; entry < reference.length; entry++) {
    const difference = Math.abs(tensor[entry] - reference[entry]);
    const [ofRow, ofColumn] = [scales[Math.floor(entry / order)], scales[entry % order]];
    const relative = hasFloor
      ? difference / (ofRow * ofColumn)
      : difference / ofRow / ofColumn || 0;
    largest = Math.max(largest, relative);
  }
  return largest;
}

/** An accuracy or an error, as a warning gives it. */
export function percent(share: number, digits = 2): string {
  return `${roundTo(100 * share, digits)} %`;
}
