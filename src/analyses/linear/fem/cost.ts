// How fine the finite-element solver's first mesh is, what it costs, and what is refused.

import type { Cost, Meshing, Preview } from '#analyses/analysis';
import { InputError, type Problem } from '#errors';
import type { Cell } from '#numerics/geometry/cell';
import { clamp, roundTo } from '#numerics/math/scalars';
import type { TetraMesh } from '#numerics/mesh/tetra/mesh';
import { estimateElements, meshTetrahedra } from '#numerics/mesh/tetra/mesher';
import type { MeshOptions } from '#numerics/mesh/tetra/options';
import type { Recipe } from '#numerics/packing/recipe/recipe';
import { MAX_REFINED_ELEMENTS } from '#numerics/solvers/fem/homogenize';
import type { Point } from '#spec/point';
import type { LinearSettings } from '../solver.js';

type FemPoint = Point<LinearSettings>;

/** The kernels address 4 GB. */
const MAX_ELEMENTS = 1_000_000;

/** From a first mesh of this surface error, one refinement usually reaches this accuracy. */
const USUAL = { accuracy: 0.005, surfaceError: 0.05 };
const SURFACE_ERRORS = { least: 0.008, most: 0.08 };
const GAP_REFINEMENT = 2;
/** A larger first mesh is made coarser, since refinement spends elements better. */
const AMPLE_ELEMENTS = 50_000;
const MAX_REMESHINGS = 2;

/** For each element of a mesh. */
const MESHING: Cost = { seconds: 4e-5, bytes: 1e3 };
const SOLVING = {
  elastic: { seconds: 9e-5, bytes: 5e3 },
  conduction: { seconds: 4e-5, bytes: 2e3 },
};

/** The elements of a cell that the point does not describe. */
const UNKNOWN_ELEMENTS = 50_000;

export function femMeshing(point: FemPoint): Meshing {
  const wanted = wantedMesh(point.analysis);
  const elements = firstElements(point);
  return {
    key: wanted,
    cost: { seconds: MESHING.seconds * elements, bytes: MESHING.bytes * elements },
    build: (cell) => meshTetrahedra(cell, affordableMesh(cell, wanted)),
  };
}

/** A fixed mesh is the one that the `mesh` command makes. */
function wantedMesh({ resolution, accuracy = USUAL.accuracy }: LinearSettings): MeshOptions {
  if (resolution !== undefined) {
    return { elements: resolution };
  }
  // The volume that curved elements miss goes with the square of the surface error.
  const fitting = USUAL.surfaceError * Math.sqrt(accuracy / USUAL.accuracy);
  const surfaceError = clamp(fitting, SURFACE_ERRORS.least, SURFACE_ERRORS.most);
  return { surfaceError, gapRefinement: GAP_REFINEMENT };
}

/** Coarsens a large mesh as far as its surfaces allow, and refuses one that cannot be solved. */
function affordableMesh(source: Cell | Recipe, options: MeshOptions): MeshOptions {
  const { surfaceError = Infinity } = options;
  const elements = estimateElements(source, options);
  if (elements > AMPLE_ELEMENTS && surfaceError < SURFACE_ERRORS.most) {
    return affordableMesh(source, { ...options, surfaceError: 1.2 * surfaceError });
  }
  if (elements > MAX_ELEMENTS) {
    throw new InputError(tooLarge(elements));
  }
  return options;
}

/** Finer first meshes, for a cell whose gaps are too thin for refinement to reach their surfaces. */
export function* finerMeshes(cell: Cell, analysis: LinearSettings): Generator<TetraMesh> {
  let { surfaceError = 0, gapRefinement = 1 } = affordableMesh(cell, wantedMesh(analysis));
  for (let count = 0; count < MAX_REMESHINGS; count++) {
    surfaceError /= Math.SQRT2;
    gapRefinement *= 2;
    if (estimateElements(cell, { surfaceError, gapRefinement }) > MAX_REFINED_ELEMENTS / 2) {
      return;
    }
    yield meshTetrahedra(cell, { surfaceError, gapRefinement });
  }
}

/** Particles need some elements to keep their shape, however few are asked for. */
export function surplusWarning(wanted: number | undefined, mesh: TetraMesh): string | undefined {
  return wanted !== undefined && mesh.quality.elements > 2 * wanted
    ? `${wanted} tetrahedra in all are too few for this cell, so it has its coarsest mesh`
    : undefined;
}

function tooLarge(elements: number): string {
  const count = roundTo(elements, 2).toLocaleString('en-US');
  return `solver fem takes up to a million elements, and this mesh would have about ${count}; use solver voxel, or a smaller cell or resolution`;
}

function firstElements({ recipe, analysis }: FemPoint): number {
  if (recipe === undefined) {
    return analysis.resolution ?? UNKNOWN_ELEMENTS;
  }
  return estimateElements(recipe, affordableMesh(recipe, wantedMesh(analysis)));
}

export function checkFem(point: FemPoint, { substitute }: Preview): Problem[] {
  if (substitute !== undefined) {
    const message = `solver fem needs a cell of particles, and cannot take ${substitute.noun}`;
    return [{ path: ['analysis', 'solver'], message }];
  }
  const path = ['analysis', point.analysis.resolution === undefined ? 'solver' : 'resolution'];
  try {
    const elements = firstElements(point);
    return elements > MAX_ELEMENTS ? [{ path, message: tooLarge(elements) }] : [];
  } catch (error) {
    if (error instanceof InputError) {
      return [{ path, message: error.message }];
    }
    throw error;
  }
}

/** Refinement usually takes one step, which doubles the mesh. */
export function solvingCost(point: FemPoint): Cost {
  const { seconds, bytes } = SOLVING[point.analysis.type];
  const first = firstElements(point);
  const refined = point.analysis.accuracy ? Math.min(2 * first, MAX_REFINED_ELEMENTS) : 0;
  return { seconds: seconds * (first + refined), bytes: bytes * Math.max(first, refined) };
}
