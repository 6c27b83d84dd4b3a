import { InputError, OperationError } from '../../errors.js';
import type { Cell } from '../../geometry/cell.js';
import { findOverlaps } from '../../packing/given-cell.js';
import { buildMesh } from './build.js';
import { findMeshFault } from './checks/validate.js';
import type { TetraMesh } from './mesh.js';
import type { MeshOptions } from './options.js';
import { finerPlan, type MeshPlan, planMesh, rescaledPlan } from './sizing/plan.js';
import { populationOf } from './sizing/population.js';

const MOST_TRIES = 8;
/** Schneider et al. (2016) count elements with a lower shape factor as poor. */
const LEAST_SHAPE_FACTOR = 1e-4;
/** A valid mesh is made again for its poor elements only within these tries and elements. */
const TRIES_FOR_QUALITY = 3;
const ELEMENTS_FOR_QUALITY = 1_200_000;
/** A count that misses the one asked for by more than this factor is corrected, once. */
const COUNT_TOLERANCE = 1.2;

/** A periodic mesh that conforms to every particle and coating, and has passed the validator. */
export function meshTetrahedra(cell: Cell, options: MeshOptions = {}): TetraMesh {
  return searchMesh(cell, options).mesh;
}

/** The same, with the number of tries that it took. */
export function searchMesh(cell: Cell, options: MeshOptions): { mesh: TetraMesh; tries: number } {
  const population = populationOf(cell);
  let plan = planMesh(population, options);
  refuseOverlaps(cell);
  const build = (chosen: MeshPlan) => buildMesh(cell, chosen, options.order ?? 2);
  let mesh = build(plan);
  const excess = mesh.quality.elements / (options.elements ?? mesh.quality.elements);
  const rescaled =
    Math.max(excess, 1 / excess) > COUNT_TOLERANCE &&
    rescaledPlan(population, options, plan, excess);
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
    if (tries === MOST_TRIES) {
      throw new OperationError(`the cell could not be meshed: ${fault?.reason}. Try a finer mesh.`);
    }
    plan = finerPlan(plan, population, fault?.particles ?? []);
    mesh = build(plan);
  }
}

function isGoodEnough({ quality }: TetraMesh, tries: number): boolean {
  return (
    quality.minShapeFactor >= LEAST_SHAPE_FACTOR ||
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
