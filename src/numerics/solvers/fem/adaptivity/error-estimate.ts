// The error of a mesh, and extrapolation from two. Each mesh is stiffer than the next by an amount
// in proportion to the error indicator, so two meshes give the limit where the indicator is zero.

import { combine, type Matrix } from '#numerics/math/matrices';
import { extrapolate } from '#numerics/solvers/refinement';
import { invertBySweeping } from '#numerics/solvers/sparse/multigrid/semidefinite';
import type { FemModel } from '../model.js';
import { loadScales, type MeshSolution } from '../solve.js';
import { errorIndicator, type Indicator } from './indicator.js';
import type { InterfaceFace } from './interfaces.js';
import { type ShapeError, shapeError } from './shape-error.js';

/** The effectivity, the error over the indicator, is 0.3 to 1.5. With one mesh alone, take more. */
const CAUTIOUS_EFFECTIVITY = 3;
/** At first the error falls faster than the indicator, so a full correction overshoots. */
const DAMPING = 0.75;
/** The error that extrapolation leaves, over the correction that it makes. */
const LEFT_BY_EXTRAPOLATION = 0.7;
/** The shape error is a first-order figure, from strains that have errors of their own. */
const SHAPE_MARGIN = 1.25;

/** One mesh's solution, with what is known of its errors. */
export interface AssessedMesh {
  solution: MeshSolution;
  scales: number[];
  indicator: Indicator;
  shape: ShapeError;
}

export interface MeshEstimate {
  /** The extrapolated tensor's relative errors: from the displacement, and from the surfaces. */
  fromElements: number;
  fromShape: number;
  /** Carries any linear measure of the last two solutions to the limit of fine meshes. */
  extrapolate(measure: (solution: MeshSolution) => Float64Array): Float64Array;
}

export function assessMesh(solution: MeshSolution, faces: Iterable<InterfaceFace>): AssessedMesh {
  const scales = loadScales(solution.model, solution.tensor);
  const indicator = errorIndicator(solution, scales);
  return { solution, scales, indicator, shape: shapeError(solution, scales, faces) };
}

export function estimateFromOne(assessed: AssessedMesh): MeshEstimate {
  const { solution, indicator } = assessed;
  return {
    fromElements: CAUTIOUS_EFFECTIVITY * Math.max(...indicator.byLoad),
    fromShape:
      SHAPE_MARGIN * relativeChange(solution.model, solution.tensor, inTrueShape(assessed)),
    extrapolate: (measure) => measure(solution),
  };
}

export function estimateFromTwo(coarse: AssessedMesh, fine: AssessedMesh): MeshEstimate {
  const { scales, solution } = fine;
  const { model } = solution;
  const relativeSum = (energies: number[]) =>
    energies.reduce((sum, energy, load) => sum + energy / scales[load], 0);
  const indicated = ({ indicator, scales: own }: AssessedMesh) =>
    relativeSum(own.map((scale, load) => scale * indicator.byLoad[load]));
  const decrease = indicated(coarse) - indicated(fine);
  if (!(decrease > 0.1 * indicated(coarse))) {
    return estimateFromOne(fine);
  }
  const weight = (DAMPING * indicated(fine)) / decrease;

  // The surfaces move between the meshes, which must not be taken for convergence.
  const [before, last] = [coarse, fine].map(inTrueShape);
  const limit = extrapolate(before, last, weight);
  const softening = relativeSum(loadScales(model, before)) - relativeSum(loadScales(model, last));
  const correction = Math.max(
    DAMPING * (softening / decrease) * Math.max(...fine.indicator.byLoad),
    relativeChange(model, last, limit),
  );
  const reported = extrapolate(coarse.solution.tensor, solution.tensor, weight);
  return {
    fromElements: LEFT_BY_EXTRAPOLATION * correction,
    fromShape: SHAPE_MARGIN * relativeChange(model, reported, limit),
    extrapolate: (measure) => extrapolate(measure(coarse.solution), measure(solution), weight),
  };
}

function inTrueShape({ solution, shape }: AssessedMesh): Matrix {
  return combine(1, solution.tensor, 1, shape.missed);
}

/** Of the diagonals. Near incompressibility, only the compliance shows a Young's modulus's error. */
function relativeChange(model: FemModel, from: Matrix, to: Matrix): number {
  const [first, second] = [from, to].map((tensor) => {
    const scales = loadScales(model, tensor);
    const diagonal = scales.map((_, load) => load * (scales.length + 1));
    const compliance = tensor.slice();
    diagonal.forEach((at, load) => {
      compliance[at] = scales[load];
    });
    invertBySweeping(compliance, scales.length);
    return [...scales, ...diagonal.map((at) => compliance[at])];
  });
  const changes = first.map((value, at) => Math.abs(second[at] / value - 1));
  return Math.max(0, ...changes.filter(Number.isFinite));
}
