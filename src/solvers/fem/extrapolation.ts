// Each mesh is stiffer than the next, by an amount that falls in step with the error indicator,
// so two meshes tell where the fall will end.

import { combine, type Matrix } from '../../math/matrices.js';
import { invertSemidefinite } from './algebra/semidefinite.js';
import type { Indicator } from './indicator.js';
import type { Model } from './model.js';
import type { ShapeError } from './shape-error.js';
import { loadScales, type MeshSolution } from './solve.js';

/** The error is 0.3 to 1.5 times the indicator. Without a second mesh to measure by, take more. */
const CAUTIOUS_EFFECTIVITY = 3;
/** At first the error falls faster than the indicator, so a full correction overshoots. */
const DAMPING = 0.75;
/** The error that extrapolation leaves, over the correction that it makes. */
const LEFT_BY_EXTRAPOLATION = 0.7;
/** The shape error is a first-order figure, from strains that have errors of their own. */
const SHAPE_MARGIN = 1.25;

/** One mesh's solution, with what is known of its errors. */
export interface Stage {
  solution: MeshSolution;
  scales: number[];
  indicator: Indicator;
  shape: ShapeError;
}

export interface Estimate {
  /** The two relative errors of the extrapolated tensor. */
  fromElements: number;
  fromShape: number;
  /** Carries any linear measure of the last two solutions to the limit of fine meshes. */
  extrapolate(measure: (solution: MeshSolution) => Float64Array): Float64Array;
}

export function estimateFromOne(stage: Stage): Estimate {
  const { solution, indicator } = stage;
  return {
    fromElements: CAUTIOUS_EFFECTIVITY * Math.max(...indicator.byLoad),
    fromShape: SHAPE_MARGIN * relativeChange(solution.model, solution.tensor, inTrueShape(stage)),
    extrapolate: (measure) => measure(solution),
  };
}

export function estimateFromTwo(coarse: Stage, fine: Stage): Estimate {
  const { scales, solution } = fine;
  const { model } = solution;
  const relativeSum = (energies: number[]) =>
    energies.reduce((sum, energy, load) => sum + energy / scales[load], 0);
  const indicated = ({ indicator, scales: own }: Stage) =>
    relativeSum(own.map((scale, load) => scale * indicator.byLoad[load]));
  const fall = indicated(coarse) - indicated(fine);
  if (!(fall > 0.1 * indicated(coarse))) {
    return estimateFromOne(fine);
  }
  const weight = (DAMPING * indicated(fine)) / fall;
  const limitOf = (last: Matrix, before: Matrix) => combine(1 + weight, last, -weight, before);

  // The surfaces move between the meshes, which must not be taken for convergence.
  const [before, last] = [coarse, fine].map(inTrueShape);
  const limit = limitOf(last, before);
  const softening = relativeSum(loadScales(model, before)) - relativeSum(loadScales(model, last));
  const correction = Math.max(
    DAMPING * (softening / fall) * Math.max(...fine.indicator.byLoad),
    relativeChange(model, last, limit),
  );
  const reported = limitOf(solution.tensor, coarse.solution.tensor);
  return {
    fromElements: LEFT_BY_EXTRAPOLATION * correction,
    fromShape: SHAPE_MARGIN * relativeChange(model, reported, limit),
    extrapolate: (measure) => limitOf(measure(solution), measure(coarse.solution)),
  };
}

function inTrueShape({ solution, shape }: Stage): Matrix {
  return combine(1, solution.tensor, 1, shape.missed);
}

/** Of the diagonals. Near incompressibility, only the compliance shows a Young's modulus's error. */
function relativeChange(model: Model, from: Matrix, to: Matrix): number {
  const [first, second] = [from, to].map((tensor) => {
    const scales = loadScales(model, tensor);
    const diagonal = scales.map((_, load) => load * (scales.length + 1));
    const compliance = tensor.slice();
    diagonal.forEach((at, load) => {
      compliance[at] = scales[load];
    });
    invertSemidefinite(compliance, scales.length);
    return [...scales, ...diagonal.map((at) => compliance[at])];
  });
  const changes = first.map((value, at) => Math.abs(second[at] / value - 1));
  return Math.max(0, ...changes.filter(Number.isFinite));
}
