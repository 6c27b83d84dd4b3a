import { projectShift } from '../shapes/projection.js';
import type { Shell } from './adjacency.js';
import { splitEdge } from './edits.js';
import { facetsAlong, facetsAt, surfacesOf, worstMisfit } from './facets.js';
import { INTERFACE, SURFACES, type Torus } from './torus.js';

/** Splits an edge. The new node is bound to the edge's surfaces, but not yet moved onto them. */
export function splitBound(mesh: Torus, shell: Shell, share: number): number {
  const surfaces = surfacesAlong(mesh, shell);
  const node = splitEdge(mesh, shell, share);
  mesh.constraints[node] |= surfaces === 0 ? 0 : surfaces | INTERFACE;
  return node;
}

/** The surfaces that an edge lies on. One that cuts across a crease should follow the crease. */
export function surfacesAlong(mesh: Torus, shell: Shell): number {
  const atA = mesh.constraints[shell.a];
  const atB = mesh.constraints[shell.b];
  const surfaces = atA & atB & INTERFACE ? surfacesOf(facetsAlong(mesh, shell)) : 0;
  return surfaces !== 0 && (atA & atB & SURFACES) === 0 ? (atA | atB) & SURFACES : surfaces;
}

const point = new Float64Array(3);

/** Extends `shift` so that it takes a node onto all that `constraints` names, if that can be. */
export function projectNode(
  mesh: Torus,
  node: number,
  constraints: number,
  shift: Float64Array,
): boolean {
  return projectShift(mesh.bodies[mesh.owners[node]], constraints, offsetOf(mesh, node), shift);
}

/** A node's position from its anchor, in an array that the next call overwrites. */
export function offsetOf(mesh: Torus, node: number): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    point[axis] = mesh.offset(node, axis);
  }
  return point;
}

/** How far a node is from the surfaces of `bound` (itself or a neighbour), in their tolerances. */
export function strayOf(mesh: Torus, node: number, bound: number): number {
  const x = mesh.offset(bound, 0) + mesh.span(bound, node, 0);
  const y = mesh.offset(bound, 1) + mesh.span(bound, node, 1);
  const z = mesh.offset(bound, 2) + mesh.span(bound, node, 2);
  let stray = 0;
  for (const surface of mesh.bodies[mesh.owners[bound]].surfaces) {
    if (surface.bit & mesh.constraints[bound]) {
      stray = Math.max(stray, Math.abs(surface.distance(x, y, z)) / surface.tolerance);
    }
  }
  return stray;
}

/** Half of what the validator allows. */
export const OVERSHOOT_LIMIT = 0.05;

const normal = new Float64Array(3);

/**
 * How far a node is from the boundary of a solid with creases, in its smallest features: a quadric
 * runs on past a crease, and a node can slide there. Writes the way back, if asked.
 */
export function overshootOf(mesh: Torus, node: number, wayBack?: Float64Array): number {
  for (const { solid, bits } of mesh.bodies[mesh.owners[node]].layers) {
    const hasCreases = (bits & (bits - 1)) !== 0;
    if (hasCreases && bits & mesh.constraints[node]) {
      const x = mesh.offset(node, 0);
      const y = mesh.offset(node, 1);
      const z = mesh.offset(node, 2);
      const level = solid.levelSet(x, y, z, wayBack && normal);
      wayBack?.set(normal.map((component) => -level * component));
      return Math.abs(level) / solid.smallestFeature;
    }
  }
  return 0;
}

/** A test, for after a node has moved, that the interface there is good enough or no worse. */
export function interfaceGuard(mesh: Torus, node: number, allowedMisfit: number): () => boolean {
  const facets = facetsAt(mesh, node);
  if (facets.length === 0) {
    return () => true;
  }
  const misfitLimit = Math.max(allowedMisfit, worstMisfit(mesh, facets));
  const overshootLimit = Math.max(OVERSHOOT_LIMIT, overshootOf(mesh, node));
  return () =>
    worstMisfit(mesh, facets) <= misfitLimit && overshootOf(mesh, node) <= overshootLimit;
}
