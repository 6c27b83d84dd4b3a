// The true surfaces that the faces between regions stand for.

import type { Cell } from '../../geometry/cell.js';
import { type Solid, solidOf } from '../../geometry/solid.js';
import { MATRIX_PHASE } from '../../materials/material.js';
import { NO_BORDER } from './borders.js';
import { CORNERS, FACE_NODES, NODES } from './element.js';
import type { Model, Region } from './model.js';

/** A face may stand this many box sides outside its particle's bounding box. */
const MARGIN = 0.1;

/** A face between two regions, seen from the softer one that is not a void. */
export interface InterfaceFace {
  element: number;
  /** The face lies opposite this corner. */
  corner: number;
  beyond: Region;
  /** Whether `beyond` is inside the surface. */
  facesInwards: boolean;
  /** The distance to the true surface, negative inside it. Writes the outward `normal`. */
  levelAt(position: ArrayLike<number>, normal?: Float64Array): number;
}

export function* interfaceFaces(model: Model, cell: Cell): Generator<InterfaceFace> {
  const { regions, voids, mesh } = model;
  const solids = cell.particles.map(solidOf);
  for (let side = 0; side < mesh.beyond.length; side++) {
    const index = mesh.beyond[side];
    if (index === NO_BORDER) {
      continue;
    }
    const [element, corner] = [Math.floor(side / CORNERS), side % CORNERS];
    const near = regions[mesh.regionOf[element]];
    const beyond = regions[index] ?? voids[index - regions.length];
    const inner = depthOf(near) > depthOf(beyond) ? near : beyond;
    const core = solids[inner.particle];
    const solid = isCore(inner) ? core : (core.coated ?? core);
    const corners = FACE_NODES[corner].slice(0, 3).map((place) => {
      const start = 3 * mesh.elements[NODES * element + place];
      return mesh.coordinates.subarray(start, start + 3);
    });
    const levelAt = nearestImage(solid, imageCentres(cell, inner, solid, corners[0]), corners);
    yield { element, corner, beyond, facesInwards: inner === beyond, levelAt };
  }
}

function isCore({ phase }: Region): boolean {
  return phase % 2 === 1;
}

/** The matrix lies around a coating, and a coating around a core. */
function depthOf(region: Region): number {
  return Number(region.phase !== MATRIX_PHASE) + Number(isCore(region));
}

/** The centres of the particle's periodic images that may reach `position`. */
function imageCentres(cell: Cell, { particle }: Region, solid: Solid, position: Float64Array) {
  const [xs, ys, zs] = cell.size.map((side, axis) => {
    const centre = cell.particles[particle].center[axis];
    const extent = solid.halfExtents[axis];
    const reach = extent === Infinity ? 0.5 : Math.max(0.5, extent / side + MARGIN);
    const periods = (position[axis] - centre) / side;
    const centres: number[] = [];
    for (let shift = Math.ceil(periods - reach); shift <= periods + reach; shift++) {
      centres.push(centre + shift * side);
    }
    return centres;
  });
  return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
}

function nearestImage(solid: Solid, centres: number[][], corners: Float64Array[]) {
  const levels = centres.map(([x, y, z]): InterfaceFace['levelAt'] => {
    return (at, normal) => solid.levelSet(at[0] - x, at[1] - y, at[2] - z, normal);
  });
  const misfit = (levelAt: InterfaceFace['levelAt']) =>
    corners.reduce((sum, corner) => sum + Math.abs(levelAt(corner)), 0);
  return levels.reduce((best, other) => (misfit(other) < misfit(best) ? other : best));
}
