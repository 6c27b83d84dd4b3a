// Refines a mesh where its error is, until the extrapolated tensor is accurate enough.

import type { Cell } from '../../geometry/cell.js';
import { Bisection } from './bisection.js';
import { type Estimate, estimateFromOne, estimateFromTwo, type Stage } from './extrapolation.js';
import { fitToSurfaces } from './fitting.js';
import { errorIndicator } from './indicator.js';
import { interfaceFaces } from './interfaces.js';
import { markEdges } from './marking.js';
import type { Model } from './model.js';
import { shapeError } from './shape-error.js';
import { loadScales, type MeshSolution, solveMesh } from './solve.js';

/** The first about halves the error. The second is for a mesh too large to take the first. */
const MARKED_SHARES = [0.6, 0.3];
const MAX_REFINEMENTS = 16;
/** A shape error that a refinement leaves this much of comes from nodes that cannot move. */
const STALLED = 0.9;
const MOST_STALLS = 2;

export interface Refined extends Pick<Estimate, 'extrapolate'> {
  finest: MeshSolution;
  /** Of all meshes together. */
  iterations: number;
  /** The estimated relative error of the extrapolated tensor. */
  error: number;
  /** The accuracy is missed because nodes cannot reach their surfaces without spoiling elements. */
  needsFinerStart: boolean;
}

export interface Goal {
  accuracy: number;
  /** No mesh with more elements is solved, even if the accuracy is not met. */
  maxElements: number;
  /** The true geometry. Without it, the mesh's own is taken as exact. */
  cell?: Cell;
}

export function solveAdaptively(first: Model, { accuracy, maxElements, cell }: Goal): Refined {
  const tolerance = Math.min(1e-6, (accuracy / 5) ** 2);
  const facesOf = (model: Model) => (cell ? interfaceFaces(model, cell) : []);
  const stageOf = (model: Model, guess?: Float64Array): Stage => {
    const solution = solveMesh(model, tolerance, guess);
    const scales = loadScales(model, solution.tensor);
    const indicator = errorIndicator(solution, scales);
    return { solution, scales, indicator, shape: shapeError(solution, scales, facesOf(model)) };
  };

  let stage = stageOf(first);
  let estimate = estimateFromOne(stage);
  let { iterations } = stage.solution;
  let stalls = 0;
  for (let count = 0; count < MAX_REFINEMENTS && stage.solution.converged; count++) {
    const { fromElements, fromShape } = estimate;
    const isStuck = stalls >= MOST_STALLS && fromElements <= fromShape;
    const isDone = fromElements + fromShape <= accuracy || isStuck;
    const bisection = isDone ? undefined : refinementOf(stage, maxElements);
    if (bisection === undefined) {
      break;
    }
    const mesh = fitToSurfaces(bisection.mesh, facesOf({ ...first, mesh: bisection.mesh }));
    const finer = stageOf({ ...first, mesh }, bisection.interpolate(stage.solution.fluctuation));
    estimate = estimateFromTwo(stage, finer);
    stalls = estimate.fromShape > Math.max(STALLED * fromShape, accuracy / 2) ? stalls + 1 : 0;
    iterations += finer.solution.iterations;
    stage = finer;
  }
  const { fromElements, fromShape, extrapolate } = estimate;
  const error = fromElements + fromShape;
  const needsFinerStart = error > accuracy && stalls >= MOST_STALLS;
  return { finest: stage.solution, iterations, error, needsFinerStart, extrapolate };
}

function refinementOf(stage: Stage, maxElements: number): Bisection | undefined {
  const { solution, indicator, shape } = stage;
  const { mesh } = solution.model;
  const errors = indicator.byElement.map((error, element) => error + shape.byElement[element]);
  for (const share of mesh.regionOf.length < maxElements ? MARKED_SHARES : []) {
    const bisection = new Bisection(mesh, markEdges(mesh, errors, share));
    if (bisection.mesh.regionOf.length <= maxElements) {
      return bisection;
    }
  }
  return undefined;
}
