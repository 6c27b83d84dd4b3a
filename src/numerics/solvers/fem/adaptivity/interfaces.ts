// The true surfaces that the faces between regions stand for. Bisection puts its new nodes on the
// coarser mesh's faces, so they are then moved to those surfaces.

import type { Cell } from '#numerics/geometry/cell';
import { Solid } from '#numerics/geometry/solid';
import { isParticlePhase, MATRIX_PHASE } from '#numerics/materials/material';
import { JACOBIAN_TERMS, jacobianTerms, leastOf } from '#numerics/mesh/tetra/jacobian';
import { FACE_NODES } from '#numerics/mesh/tetra/topology';
import { CORNERS, NO_BORDER, NODES, type SolidMesh } from '../element.js';
import type { FemModel, FemRegion } from '../model.js';

/** A face may stand this many box sides outside its particle's bounding box. */
const MARGIN = 0.1;

/** A face between two regions, seen from the softer one that is not a void. */
export interface InterfaceFace {
  element: number;
  /** The face lies opposite this corner. */
  corner: number;
  beyond: FemRegion;
  /** Whether `beyond` is inside the surface. */
  facesInwards: boolean;
  /** The distance to the true surface, negative inside it. Writes the outward `normal`. */
  levelAt(position: ArrayLike<number>, normal?: Float64Array): number;
}

export function* interfaceFaces(model: FemModel, cell: Cell): Generator<InterfaceFace> {
  const { regions, voids, mesh } = model;
  const solids = cell.particles.map((particle) => new Solid(particle));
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
    const solid = isParticlePhase(inner.phase) ? core : (core.coated ?? core);
    const corners = FACE_NODES[corner].slice(0, 3).map((place) => {
      const start = 3 * mesh.elements[NODES * element + place];
      return mesh.coordinates.subarray(start, start + 3);
    });
    const levelAt = nearestImage(solid, imageCentres(cell, inner, solid, corners[0]), corners);
    yield { element, corner, beyond, facesInwards: inner === beyond, levelAt };
  }
}

/** The matrix lies around a coating, and a coating around a core. */
function depthOf(region: FemRegion): number {
  return Number(region.phase !== MATRIX_PHASE) + Number(isParticlePhase(region.phase));
}

/** The centres of the particle's periodic images that may reach `position`. */
function imageCentres(cell: Cell, { particle }: FemRegion, solid: Solid, position: Float64Array) {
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

const NEWTON_STEPS = 2;
/** A node that spoils an element goes half as far, and below this share not at all. */
const MIN_SHARE = 1 / 8;
/** An element's least Jacobian over its mean may fall to this, or a little if it is lower already. */
const SAFE_JACOBIAN_RATIO = 0.2;
const ALLOWED_LOSS = 0.8;

/** A node's periodic images move with it, so those on the box's faces may leave them slightly. */
export function fitToSurfaces(mesh: SolidMesh, faces: Iterable<InterfaceFace>): SolidMesh {
  const { coordinates, masters, elements } = mesh;
  const { moves, shares } = movesOnto(mesh, faces);
  const coordinateOf = (node: number, axis: number) =>
    coordinates[3 * node + axis] + shares[masters[node]] * moves[3 * masters[node] + axis];
  const nodesOf = (element: number) => elements.subarray(NODES * element, NODES * (element + 1));
  const isSpoilt = (element: number) => {
    const nodes = nodesOf(element);
    const after = jacobianRatio(nodes, coordinateOf);
    const before = () => jacobianRatio(nodes, (node, axis) => coordinates[3 * node + axis]);
    return !(after >= SAFE_JACOBIAN_RATIO || after >= ALLOWED_LOSS * before());
  };
  const isMoving = (node: number) => shares[masters[node]] > 0;

  const touched = [...mesh.regionOf.keys()].filter((element) => nodesOf(element).some(isMoving));
  for (let suspects = touched; suspects.length > 0; ) {
    const atFault = suspects.filter(isSpoilt).flatMap((element) => [...nodesOf(element)]);
    const slowed = new Set(atFault.filter(isMoving).map((node) => masters[node]));
    for (const master of slowed) {
      shares[master] = shares[master] > MIN_SHARE ? shares[master] / 2 : 0;
    }
    suspects = touched.filter((element) =>
      nodesOf(element).some((node) => slowed.has(masters[node])),
    );
  }
  const fitted = coordinates.map((_, at) => coordinateOf(Math.floor(at / 3), at % 3));
  return { ...mesh, coordinates: fitted };
}

/** By master: the way to the surface, and the share of it to go, which is 1 on the faces. */
function movesOnto({ coordinates, masters, elements }: SolidMesh, faces: Iterable<InterfaceFace>) {
  const moves = new Float64Array(3 * masters.length);
  const shares = new Float64Array(masters.length);
  const normal = new Float64Array(3);
  for (const { element, corner, levelAt } of faces) {
    for (const place of FACE_NODES[corner]) {
      const node = elements[NODES * element + place];
      if (shares[masters[node]] > 0) {
        continue;
      }
      shares[masters[node]] = 1;
      const position = coordinates.slice(3 * node, 3 * node + 3);
      for (let step = 0; step < NEWTON_STEPS; step++) {
        const level = levelAt(position, normal);
        for (let axis = 0; axis < 3; axis++) {
          position[axis] -= level * normal[axis];
          moves[3 * masters[node] + axis] -= level * normal[axis];
        }
      }
    }
  }
  return { moves, shares };
}

const positions = new Float64Array(3 * NODES);
const terms = new Float64Array(JACOBIAN_TERMS);

/** A lower bound of the element's least Jacobian over its mean: positive only if it is valid. */
function jacobianRatio(
  nodes: Int32Array,
  coordinateOf: (node: number, axis: number) => number,
): number {
  for (let place = 0; place < NODES; place++) {
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * place + axis] = coordinateOf(nodes[place], axis);
    }
  }
  jacobianTerms(positions, terms);
  const sum = terms.reduce((total, term) => total + term);
  return (JACOBIAN_TERMS * leastOf(terms)) / Math.abs(sum);
}
