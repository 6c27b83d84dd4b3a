// Refines a mesh where its error is, and extrapolates. Each mesh is stiffer than the next, by an
// amount that falls in step with the error indicator, so two meshes tell where the fall will end.

import { combine, type Matrix } from '../../math/matrices.js';
import { invertSemidefinite } from './algebra/semidefinite.js';
import { Bisection } from './bisection.js';
import { errorIndicator, type Indicator } from './indicator.js';
import { markEdges } from './marking.js';
import type { Model } from './model.js';
import { loadScales, type MeshSolution, solveMesh } from './solve.js';

/** The error is 0.3 to 1.5 times the indicator. Without a second mesh to measure by, take more. */
const CAUTIOUS_EFFECTIVITY = 3;
/** At first the error falls faster than the indicator, so a full correction overshoots. */
const DAMPING = 0.75;
/** The error that extrapolation leaves, over the correction that it makes. */
const LEFT_BY_EXTRAPOLATION = 0.7;
/** The first about halves the error. The second is for a mesh too large to take the first. */
const MARKED_SHARES = [0.6, 0.3];
const MAX_REFINEMENTS = 12;

export interface Refined {
  finest: MeshSolution;
  /** Of all meshes together. */
  iterations: number;
  /** The estimated relative error of the extrapolated tensor. */
  error: number;
  /** Carries any linear measure of the last two solutions to the limit of fine meshes. */
  extrapolate(measure: (solution: MeshSolution) => Float64Array): Float64Array;
}

interface Stage {
  solution: MeshSolution;
  scales: number[];
  indicator: Indicator;
}

export interface Goal {
  accuracy: number;
  /** No mesh with more elements is solved, even if the accuracy is not met. */
  maxElements: number;
  /** The relative error from the shape of the first mesh, which all the finer ones keep. */
  fixedError(solution: MeshSolution): number;
}

export function solveAdaptively(
  model: Model,
  { accuracy, maxElements, fixedError }: Goal,
): Refined {
  const tolerance = Math.min(1e-6, (accuracy / 5) ** 2);
  let stage = stageOf(solveMesh(model, tolerance));
  let result = firstEstimate(stage);
  for (let count = 0; count < MAX_REFINEMENTS; count++) {
    const { solution } = stage;
    const allowed = Math.max(accuracy - fixedError(solution), accuracy / 2);
    if (result.error <= allowed || !solution.converged) {
      break;
    }
    const bisection = refinementOf(stage, maxElements);
    if (bisection === undefined) {
      break;
    }
    const guess = bisection.interpolate(solution.fluctuation);
    const finer = stageOf(solveMesh({ ...model, mesh: bisection.mesh }, tolerance, guess));
    result = estimate(stage, finer, result.iterations + finer.solution.iterations);
    stage = finer;
  }
  return { ...result, error: result.error + fixedError(result.finest) };
}

function refinementOf({ solution, indicator }: Stage, maxElements: number): Bisection | undefined {
  const { mesh } = solution.model;
  for (const share of mesh.regionOf.length < maxElements ? MARKED_SHARES : []) {
    const bisection = new Bisection(mesh, markEdges(mesh, indicator.byElement, share));
    if (bisection.mesh.regionOf.length <= maxElements) {
      return bisection;
    }
  }
  return undefined;
}

function stageOf(solution: MeshSolution): Stage {
  const scales = loadScales(solution.model, solution.tensor);
  return { solution, scales, indicator: errorIndicator(solution, scales) };
}

function firstEstimate({ solution, indicator }: Stage): Refined {
  return {
    finest: solution,
    iterations: solution.iterations,
    error: CAUTIOUS_EFFECTIVITY * Math.max(...indicator.byLoad),
    extrapolate: (measure) => measure(solution),
  };
}

function estimate(coarse: Stage, fine: Stage, iterations: number): Refined {
  const { scales, solution } = fine;
  const sumOver = (term: (load: number) => number) =>
    scales.reduce((sum, _, load) => sum + term(load), 0);
  const indicated = ({ indicator, scales: own }: Stage) =>
    sumOver((load) => (indicator.byLoad[load] * own[load]) / scales[load]);
  const fall = indicated(coarse) - indicated(fine);
  if (!(fall > 0.1 * indicated(coarse))) {
    return { ...firstEstimate(fine), iterations };
  }
  const softening = sumOver((load) => (coarse.scales[load] - scales[load]) / scales[load]);
  const weight = (DAMPING * indicated(fine)) / fall;
  const extrapolate: Refined['extrapolate'] = (measure) =>
    combine(1 + weight, measure(solution), -weight, measure(coarse.solution));
  const limit = extrapolate(({ tensor }) => tensor);
  const correction = Math.max(
    DAMPING * (softening / fall) * Math.max(...fine.indicator.byLoad),
    ...loadScales(solution.model, limit).map((scale, load) => Math.abs(scale / scales[load] - 1)),
    complianceChange(solution.tensor, limit, scales),
  );
  return { finest: solution, iterations, error: LEFT_BY_EXTRAPOLATION * correction, extrapolate };
}

/** Near incompressibility, only the compliance shows the error of a Young's modulus. */
function complianceChange(tensor: Matrix, other: Matrix, scales: number[]): number {
  const order = scales.length;
  const [first, second] = [tensor, other].map((stiffness) => {
    const compliance = stiffness.slice();
    scales.forEach((scale, load) => {
      compliance[load * (order + 1)] = scale;
    });
    invertSemidefinite(compliance, order);
    return compliance;
  });
  const changes = scales.map(
    (_, load) => second[load * (order + 1)] / first[load * (order + 1)] - 1,
  );
  return Math.max(0, ...changes.filter(Number.isFinite).map(Math.abs));
}
