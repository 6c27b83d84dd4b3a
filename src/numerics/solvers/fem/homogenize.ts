// The effective tensor of a mesh: as it is, or refined where its error is and extrapolated.

import type { Cell } from '#numerics/geometry/cell';
import type { Matrix } from '#numerics/math/matrices';
import {
  type Estimate,
  type Levels,
  percent,
  type RefinementReport,
  refineToAccuracy,
} from '../refinement.js';
import { Bisection, markEdges } from './adaptivity/bisection.js';
import {
  type AssessedMesh,
  assessMesh,
  estimateFromOne,
  estimateFromTwo,
  type MeshEstimate,
} from './adaptivity/error-estimate.js';
import { fitToSurfaces, interfaceFaces } from './adaptivity/interfaces.js';
import type { FemModel } from './model.js';
import { loadScales, type MeshSolution, solveMesh } from './solve.js';

/** Refinement stops here, at about 3 GB. */
export const MAX_REFINED_ELEMENTS = 600_000;
const MAX_REFINEMENTS = 16;

/** The first about halves the error. The second is for a mesh too large to take the first. */
const MARKED_SHARES = [0.6, 0.3];

/** A shape error that a refinement leaves this much of comes from nodes that cannot move. */
const STALLED = 0.9;
const MAX_STALLS = 2;

const FIXED_MESH_TOLERANCE = 1e-9;

/** The effective tensor is a difference of terms as large as the stiffest phase's. */
const GREATEST_CANCELLATION = 1e9;

interface Adaptivity {
  accuracy: number;
  /** No mesh with more elements is solved, even if the accuracy is not met. */
  maxElements: number;
  /** The true geometry. Without it, the mesh's own is taken as exact. */
  cell?: Cell;
}

/** The resolution is the finest mesh's number of elements. */
interface FemResult extends RefinementReport, Pick<MeshEstimate, 'extrapolate'> {
  /** Mandel, extrapolated. */
  tensor: Matrix;
  finest: MeshSolution;
  /** Of all meshes together. */
  iterations: number;
  /** The accuracy is missed because nodes cannot reach their surfaces without spoiling elements. */
  needsFinerStart: boolean;
  unconverged?: string;
}

/** Without an accuracy, the mesh is solved as it is. */
export function homogenizeMesh(model: FemModel, adaptivity: Partial<Adaptivity> = {}): FemResult {
  const { accuracy, cell, maxElements = MAX_REFINED_ELEMENTS } = adaptivity;
  if (accuracy === undefined) {
    const finest = solveMesh(model, FIXED_MESH_TOLERANCE);
    return {
      finest,
      tensor: finest.tensor,
      resolution: model.mesh.regionOf.length,
      iterations: finest.iterations,
      extrapolate: (measure) => measure(finest),
      discretizationError: null,
      needsFinerStart: false,
      unconverged: faultOf(finest),
    };
  }
  const levels = meshLevels(model, { accuracy, maxElements, cell });
  const { estimate } = refineToAccuracy(levels, accuracy);
  const { finest, error, stalls, iterations, extrapolate } = estimate;
  const missed = `the finest mesh that fem allows misses the accuracy of ${percent(accuracy, 3)}; see discretizationError`;
  return {
    finest: finest.solution,
    tensor: extrapolate(({ tensor }) => tensor),
    resolution: finest.solution.model.mesh.regionOf.length,
    iterations,
    extrapolate,
    discretizationError: error,
    needsFinerStart: error > accuracy && stalls >= MAX_STALLS,
    warning: error > accuracy ? missed : undefined,
    unconverged: faultOf(finest.solution),
  };
}

interface MeshLevel {
  model: FemModel;
  refinements: number;
  /** The coarser mesh's solution, to start from. */
  guess?: Float64Array;
}

interface AdaptiveEstimate extends Estimate, MeshEstimate {
  error: number;
  finest: AssessedMesh;
  /** How many refinements in a row have hardly lowered the shape error. */
  stalls: number;
  /** Of all meshes so far. */
  iterations: number;
}

/** Adaptive refinement: each mesh halves the edges of the last one where its error is largest. */
function meshLevels(
  coarsest: FemModel,
  { accuracy, maxElements, cell }: Adaptivity,
): Levels<MeshLevel, AssessedMesh, AdaptiveEstimate> {
  const tolerance = Math.min(1e-6, (accuracy / 5) ** 2);
  const facesOf = (model: FemModel) => (cell ? interfaceFaces(model, cell) : []);
  return {
    first: [{ model: coarsest, refinements: 0 }],
    historyLength: 2,
    solve: ({ model, guess }) => assessMesh(solveMesh(model, tolerance, guess), facesOf(model)),

    estimate(history, previous) {
      const [finest, coarse] = history.map(({ solution }) => solution);
      const estimate = coarse ? estimateFromTwo(coarse, finest) : estimateFromOne(finest);
      const { fromElements, fromShape } = estimate;
      const hasStalled =
        previous && fromShape > Math.max(STALLED * previous.fromShape, accuracy / 2);
      return {
        ...estimate,
        error: fromElements + fromShape,
        hasFailed: !finest.solution.converged,
        finest,
        stalls: hasStalled ? previous.stalls + 1 : 0,
        iterations: (previous?.iterations ?? 0) + finest.solution.iterations,
      };
    },

    next({ model, refinements }, { finest, stalls, fromElements, fromShape }) {
      const isStuck = stalls >= MAX_STALLS && fromElements <= fromShape;
      const isLast = isStuck || refinements === MAX_REFINEMENTS;
      const bisection = isLast ? undefined : bisect(finest, maxElements);
      if (bisection === undefined) {
        return [];
      }
      const mesh = fitToSurfaces(bisection.mesh, facesOf({ ...model, mesh: bisection.mesh }));
      const guess = bisection.interpolate(finest.solution.fluctuation);
      return [{ model: { ...model, mesh }, refinements: refinements + 1, guess }];
    },
  };
}

function bisect({ solution, indicator, shape }: AssessedMesh, maxElements: number) {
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

function faultOf({ model, tensor, converged, iterations }: MeshSolution): string | undefined {
  const stiffest = model.regions.reduce((most, region) => Math.max(most, ...region.tensor), 0);
  if (stiffest > GREATEST_CANCELLATION * Math.max(...loadScales(model, tensor))) {
    return 'a phase is over 1e9 times as stiff or conductive as the cell, which rounding cannot bear; a contrast of 1e6 gives the same limit';
  }
  return converged ? undefined : `conjugate gradients did not converge in ${iterations} iterations`;
}
