// The tetrahedral mesher: it plans a mesh, builds it, validates it, and tries again if it must.
// docs/methods/meshing.md describes the method.

import { InputError, OperationError } from '#errors';
import { type Cell, normalizeCell } from '#numerics/geometry/cell';
import { findOverlaps } from '#numerics/packing/measures/overlaps';
import type { Recipe } from '#numerics/packing/recipe/recipe';
import { buildLattice, refineToSizes, SizeField } from './background-mesh.js';
import { CurvedEdges, curveEdges } from './curving.js';
import { cutParticles } from './cutting.js';
import type { TetraMesh } from './mesh.js';
import type { MeshOptions } from './options.js';
import { MeshParticle, ParticleBins } from './particles.js';
import { PeriodicMesh } from './periodic-mesh.js';
import {
  coarsenessOf,
  countElements,
  finerPlan,
  type MeshPlan,
  planMesh,
  rescaledPlan,
  summarizeCell,
} from './plan.js';
import { measureQuality } from './quality.js';
import { remesh } from './remeshing/remesh.js';
import { unfold } from './unfold.js';
import { findMeshFault } from './validate.js';

const MAX_TRIES = 8;
/** Schneider et al. (2016) count elements with a lower shape factor as poor. */
const MIN_SHAPE_FACTOR = 1e-4;
/** A valid mesh is made again for its poor elements only within these tries and elements. */
const TRIES_FOR_QUALITY = 3;
const ELEMENTS_FOR_QUALITY = 1_200_000;
/** A count that misses the one asked for by more than this factor is corrected, once. */
const COUNT_TOLERANCE = 1.2;
/** Particles further than this many lattice spacings from a point do not matter there. */
const REACH = 2;

/** A periodic mesh that conforms to every particle and coating, and has passed the validator. */
export function meshTetrahedra(cell: Cell, options: MeshOptions = {}): TetraMesh {
  return searchMesh(cell, options).mesh;
}

/** The same, with the number of tries that it took. */
export function searchMesh(cell: Cell, options: MeshOptions): { mesh: TetraMesh; tries: number } {
  const summary = summarizeCell(cell);
  let plan = planMesh(summary, options);
  refuseOverlaps(cell);
  const build = (chosen: MeshPlan) => buildMesh(cell, chosen, options.order ?? 2);
  let mesh = build(plan);
  const excess = mesh.quality.elements / (options.elements ?? mesh.quality.elements);
  const missesCount = Math.max(excess, 1 / excess) > COUNT_TOLERANCE;
  const rescaled = missesCount && rescaledPlan(summary, options, plan, excess);
  if (rescaled) {
    plan = rescaled;
    mesh = build(plan);
  }
  // Faults and slivers come from where a surface happens to meet the lattice: try another.
  let best: TetraMesh | undefined;
  for (let tries = 1; ; tries++) {
    const fault = findMeshFault(mesh, cell);
    if (fault === undefined && mesh.quality.minShapeFactor > (best?.quality.minShapeFactor ?? 0)) {
      best = mesh;
    }
    if (best !== undefined && isGoodEnough(best, tries)) {
      return { mesh: best, tries };
    }
    if (tries === MAX_TRIES) {
      throw new OperationError(`the cell could not be meshed: ${fault?.reason}. Try a finer mesh.`);
    }
    plan = finerPlan(plan, summary, fault?.particles ?? []);
    mesh = build(plan);
  }
}

/** About how many elements `meshTetrahedra` will make. It refuses the same options and sizes. */
export function estimateElements(source: Cell | Recipe, options: MeshOptions = {}): number {
  const summary = summarizeCell(source);
  return countElements(summary, planMesh(summary, options));
}

/** One try at a mesh: a lattice, refined, cut by every surface, improved, curved and unfolded. */
export function buildMesh(cell: Cell, plan: MeshPlan, order: 1 | 2): TetraMesh {
  const { size: sides, particles: scaled } = normalizeCell(cell);
  const particles = scaled.map(
    (particle, index) => new MeshParticle(index, particle, coarsenessOf(plan, index)),
  );
  const bins = new ParticleBins(sides, particles, REACH * plan.spacing);
  const mesh = new PeriodicMesh(sides, particles);
  buildLattice(mesh, plan.bricks);
  // The untouched lattice needs no remeshing.
  mesh.changed.fill(0);
  refineToSizes(mesh, new SizeField(bins, plan.spacing, plan.gapRefinement));
  cutParticles(mesh, bins);
  remesh(mesh);
  const edges = order === 2 ? new CurvedEdges(mesh) : undefined;
  const heldBackShare = edges ? curveEdges(edges) : 0;
  const grid = unfold(cell, mesh, edges);
  return { ...grid, quality: { ...measureQuality(grid), heldBackShare } };
}

function isGoodEnough({ quality }: TetraMesh, tries: number): boolean {
  return (
    quality.minShapeFactor >= MIN_SHAPE_FACTOR ||
    tries >= TRIES_FOR_QUALITY ||
    (tries + 1) * quality.elements > ELEMENTS_FOR_QUALITY
  );
}

function refuseOverlaps(cell: Cell): void {
  for (const { first, second } of cell.particles.length > 0 ? findOverlaps(cell, 1) : []) {
    const other = first === second ? 'its own periodic image' : `particle ${second}`;
    throw new InputError(`particle ${first} overlaps ${other}, so the cell cannot be meshed`);
  }
}
