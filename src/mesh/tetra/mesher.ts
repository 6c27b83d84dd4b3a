import { OperationError } from '../../errors.js';
import type { Cell } from '../../geometry/cell.js';
import { buildMesh } from './build.js';
import { findMeshFault } from './checks/validate.js';
import type { TetraMesh } from './mesh.js';
import type { MeshOptions } from './options.js';
import { oneMoreBrick, planMesh, withBricks } from './sizing/plan.js';
import { populationOf } from './sizing/population.js';

/** Slivers come from where a surface happens to meet the lattice, so another lattice may cure them. */
const TRIES_FOR_QUALITY = 3;
const TRIES_FOR_VALIDITY = 8;
const LEAST_SHAPE_FACTOR = 1e-4;

/** A periodic mesh that conforms to every particle and coating, and has passed the validator. */
export function meshTetrahedra(cell: Cell, options: MeshOptions = {}): TetraMesh {
  const population = populationOf(cell);
  const { sides } = population;
  let plan = planMesh(population, options);
  let best: TetraMesh | undefined;
  let fault: string | undefined;
  for (let tries = 1; tries <= TRIES_FOR_VALIDITY; tries++) {
    const mesh = buildMesh(cell, plan, options.order ?? 2);
    fault = findMeshFault(mesh, cell);
    if (fault === undefined && mesh.quality.minShapeFactor > (best?.quality.minShapeFactor ?? 0)) {
      best = mesh;
    }
    if (best && (best.quality.minShapeFactor >= LEAST_SHAPE_FACTOR || tries >= TRIES_FOR_QUALITY)) {
      return best;
    }
    plan = withBricks(plan, oneMoreBrick(plan.bricks, sides), sides);
  }
  throw new OperationError(`the cell could not be meshed: ${fault}. Try a finer mesh.`);
}
