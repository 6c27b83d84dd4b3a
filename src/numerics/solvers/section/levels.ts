// One fixed section, or ever finer ones with Richardson extrapolation. All three methods converge
// as the square of the cell size.

import { InputError } from '#errors';
import {
  COARSEST_ANGLE,
  layoutAt,
  layoutWith,
  quadsIn,
  type RayLayout,
  refineLayout,
  type Tessellation,
} from '#numerics/mesh/section/layout';
import {
  extrapolateValues,
  type Fineness,
  type History,
  type RefinementReport,
  refineToAccuracy,
  richardsonWeight,
} from '../refinement.js';

/** A problem that can be solved on any section of one cell. */
export interface SectionProblem<Solution> {
  solve(layout: RayLayout): Solution;
  /** Ends the refinement, with this solution's own values. */
  hasFailed?(solution: Solution): boolean;
  /** The numbers to extrapolate. NaN stands for no value. */
  valuesOf(solution: Solution): Float64Array;
  /** The largest relative difference. */
  distance(values: Float64Array, other: Float64Array): number;
}

interface SectionResult<Solution> extends RefinementReport {
  /** On the finest section. */
  solution: Solution;
  values: Float64Array;
}

/** Beyond the three sections that an estimate needs, refinement stops at this share of the limit. */
const REFINEMENT_BUDGET = 0.4;

const FACTORS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48];
const BASE_ANGLES = [0.4, COARSEST_ANGLE];

/** The error over the difference of the first two extrapolations, were convergence only linear. */
const SAFETY = 1.5;

/** The least error, over the last extrapolation's own step: two can agree by chance. */
const MIN_SHARE = 0.1;

export function solveOnSections<Solution>(
  tessellation: Tessellation,
  maxResolution: number,
  { accuracy, resolution }: Fineness,
  problem: SectionProblem<Solution>,
): SectionResult<Solution> {
  const limit = maxResolution ** 2;
  return resolution === undefined
    ? solveToAccuracy(tessellation, limit, accuracy ?? 0, problem)
    : solveOnce(tessellation, limit, resolution, problem);
}

function solveOnce<Solution>(
  tessellation: Tessellation,
  limit: number,
  resolution: number,
  problem: SectionProblem<Solution>,
): SectionResult<Solution> {
  const layout = layoutWith(tessellation, resolution ** 2);
  const quads = quadsIn(tessellation, layout);
  refuseBeyond(1.1 * limit, quads);
  const solution = problem.solve(layout);
  const needed = Math.round(Math.sqrt(quads));
  const warning =
    needed > 1.25 * resolution + 2
      ? `resolution ${resolution} is too low for so many fibres, so their coarsest section was used`
      : undefined;
  return {
    solution,
    values: problem.valuesOf(solution),
    resolution: warning === undefined ? resolution : needed,
    discretizationError: null,
    warning,
  };
}

/** A level is an index of `FACTORS`, by which every edge of the coarsest section is divided. */
function solveToAccuracy<Solution>(
  tessellation: Tessellation,
  limit: number,
  accuracy: number,
  problem: SectionProblem<Solution>,
): SectionResult<Solution> {
  const budget = REFINEMENT_BUDGET * limit;
  const quadsAt = (level: number, base: RayLayout) =>
    level < FACTORS.length ? quadsIn(tessellation, refineLayout(base, FACTORS[level])) : Infinity;
  const [usual, coarsest] = BASE_ANGLES.map((angle) => layoutAt(tessellation, angle));
  const base = quadsAt(2, usual) <= budget ? usual : coarsest;
  refuseBeyond(limit, quadsAt(2, base));
  // Of the latest section alone, since it is large. The history holds its values.
  let latest!: Solution;

  function solve(level: number): Float64Array {
    latest = problem.solve(refineLayout(base, FACTORS[level]));
    return problem.valuesOf(latest);
  }

  /** Two extrapolations, from three sections, are compared. */
  function estimate(history: History<number, Float64Array>) {
    const { distance } = problem;
    const { level } = history[0];
    const [fine, middle, coarse] = history.map(({ solution }) => solution);
    const hasFailed = problem.hasFailed?.(latest);
    if (hasFailed || coarse === undefined) {
      return { values: fine, error: null, hasFailed };
    }
    const values = extrapolateValues(middle, fine, weightAt(level));
    const before = extrapolateValues(coarse, middle, weightAt(level - 1));
    const error = Math.max(SAFETY * distance(values, before), MIN_SHARE * distance(values, fine));
    return { values, error };
  }

  const next = (level: number) =>
    level < 2 || quadsAt(level + 1, base) <= budget ? [level + 1] : [];
  const finest = refineToAccuracy({ first: [0], solve, estimate, next }, accuracy);
  const missed = 'the finest section allowed did not reach the accuracy asked for';
  return {
    solution: latest,
    values: finest.estimate.values,
    resolution: Math.round(Math.sqrt(quadsAt(finest.level, base))),
    discretizationError: finest.estimate.error,
    warning: finest.stop === 'exhausted' ? missed : undefined,
  };
}

function weightAt(level: number): number {
  return richardsonWeight((FACTORS[level] / FACTORS[level - 1]) ** 2);
}

function refuseBeyond(limit: number, quads: number): void {
  if (quads > limit) {
    throw new InputError(
      `these fibres need a section of ${quads} cells, and this solver takes ${Math.round(limit)}; ` +
        'use fewer fibres, a fixed resolution or the voxel solver',
    );
  }
}
