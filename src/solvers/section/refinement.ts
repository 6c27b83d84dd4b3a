// One fixed section, or ever finer ones with Richardson extrapolation. All three methods converge
// as the square of the cell size.

import { InputError } from '../../errors.js';
import {
  COARSEST_ANGLE,
  type Layout,
  layoutAt,
  layoutWith,
  type Outline,
  quadsIn,
  refine,
} from '../../mesh/section/layout.js';

/** Exactly one of the two is set. */
export interface Fineness {
  accuracy?: number;
  resolution?: number;
}

export interface Study<Solution> {
  solve(layout: Layout): Solution;
  /** Ends the study, with this solution's own values. */
  hasFailed?(solution: Solution): boolean;
  /** The numbers to extrapolate. NaN stands for no value. */
  valuesOf(solution: Solution): Float64Array;
  /** The largest relative difference. */
  distance(values: Float64Array, other: Float64Array): number;
}

export interface Refined<Solution> {
  /** On the finest section. */
  solution: Solution;
  values: Float64Array;
  resolution: number;
  discretizationError: number | null;
  warning?: string;
}

interface Level {
  factor: number;
  values: Float64Array;
}

/** Beyond the three sections that an estimate needs, refinement stops at this share of the limit. */
const REFINEMENT_BUDGET = 0.4;

const FACTORS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48];
const BASE_ANGLES = [0.4, COARSEST_ANGLE];

/** The error over the difference of the first two extrapolations, were convergence only linear. */
const SAFETY = 1.5;

/** The least error, over the last extrapolation's own step: two can agree by chance. */
const LEAST_SHARE = 0.1;

export function solveRefined<Solution>(
  outline: Outline,
  maxResolution: number,
  { accuracy, resolution }: Fineness,
  study: Study<Solution>,
): Refined<Solution> {
  const limit = maxResolution ** 2;
  return resolution === undefined
    ? solveToAccuracy(outline, limit, accuracy ?? 0, study)
    : solveOnce(outline, limit, resolution, study);
}

function solveOnce<Solution>(
  outline: Outline,
  limit: number,
  resolution: number,
  study: Study<Solution>,
): Refined<Solution> {
  const layout = layoutWith(outline, resolution ** 2);
  const quads = quadsIn(outline, layout);
  refuseBeyond(1.1 * limit, quads);
  const solution = study.solve(layout);
  const needed = Math.round(Math.sqrt(quads));
  const warning =
    needed > 1.25 * resolution + 2
      ? `resolution ${resolution} is too low for so many fibres, so their coarsest section was used`
      : undefined;
  return {
    solution,
    values: study.valuesOf(solution),
    resolution: warning === undefined ? resolution : needed,
    discretizationError: null,
    warning,
  };
}

function solveToAccuracy<Solution>(
  outline: Outline,
  limit: number,
  accuracy: number,
  study: Study<Solution>,
): Refined<Solution> {
  const budget = REFINEMENT_BUDGET * limit;
  const quadsAt = (layout: Layout, level: number) =>
    level < FACTORS.length ? quadsIn(outline, refine(layout, FACTORS[level])) : Infinity;
  const [usual, coarse] = BASE_ANGLES.map((angle) => layoutAt(outline, angle));
  const base = quadsAt(usual, 2) <= budget ? usual : coarse;
  refuseBeyond(limit, quadsAt(base, 2));
  const levels: Level[] = [];
  for (let level = 0; ; level++) {
    const solution = study.solve(refine(base, FACTORS[level]));
    const values = study.valuesOf(solution);
    const resolution = Math.round(Math.sqrt(quadsAt(base, level)));
    if (study.hasFailed?.(solution)) {
      return { solution, values, resolution, discretizationError: null };
    }
    if (levels.push({ factor: FACTORS[level], values }) < 3) {
      continue;
    }
    const result = { solution, resolution, ...estimate(levels, study) };
    if (result.discretizationError <= accuracy) {
      return result;
    }
    if (quadsAt(base, level + 1) > budget) {
      return {
        ...result,
        warning: 'the finest section allowed did not reach the accuracy asked for',
      };
    }
  }
}

function estimate<Solution>(levels: Level[], { distance }: Study<Solution>) {
  const [coarse, middle, fine] = levels.slice(-3);
  const values = extrapolate(middle, fine);
  const discretizationError = Math.max(
    SAFETY * distance(values, extrapolate(coarse, middle)),
    LEAST_SHARE * distance(values, fine.values),
  );
  return { values, discretizationError };
}

function extrapolate(coarse: Level, fine: Level): Float64Array {
  const weight = 1 / ((fine.factor / coarse.factor) ** 2 - 1);
  return fine.values.map((value, at) => value + weight * (value - coarse.values[at] || 0));
}

function refuseBeyond(limit: number, quads: number): void {
  if (quads > limit) {
    throw new InputError(
      `these fibres need a section of ${quads} cells, and this solver takes ${Math.round(limit)}; ` +
        'use fewer fibres, a fixed resolution or the voxel solver',
    );
  }
}

/** The largest difference between two tensors' entries, each over √|Tii·Tjj| of the first. */
export function tensorDistance(tensor: Float64Array, other: Float64Array): number {
  const order = Math.round(Math.sqrt(tensor.length));
  const scale = (index: number) => Math.sqrt(Math.abs(tensor[(order + 1) * index]));
  const differences = tensor.map(
    (value, at) => Math.abs(value - other[at]) / scale(Math.floor(at / order)) / scale(at % order),
  );
  return Math.max(0, ...differences.filter((difference) => !Number.isNaN(difference)));
}
