import type { Surface } from '../shapes/surface.js';
import { neighboursOf } from '../torus/adjacency.js';
import { NONE, type Torus } from '../torus/torus.js';
import type { Neighbourhood } from './neighbourhood.js';

/** One surface being cut into the elements of one region. */
export interface Cut {
  mesh: Torus;
  near: Neighbourhood;
  surface: Surface;
  region: number;
  /** For a cylinder's tube: the slab, already cut, outside which nothing happens. */
  slab?: Surface;
}

/** A place on the edge from a to b. */
export interface EdgePoint {
  a: number;
  b: number;
  share: number;
}

/** The edge last looked at: its start, from that node's anchor, and the way to its end. */
const start = new Float64Array(3);
const way = new Float64Array(3);

function lookAt(mesh: Torus, a: number, b: number): void {
  for (let axis = 0; axis < 3; axis++) {
    start[axis] = mesh.offset(a, axis);
    way[axis] = mesh.span(a, b, axis);
  }
}

/** The signed distance from a point of an edge to a surface of the image that a is anchored to. */
export function distanceAt(mesh: Torus, surface: Surface, { a, b, share }: EdgePoint): number {
  const x = mesh.offset(a, 0) + share * mesh.span(a, b, 0);
  const y = mesh.offset(a, 1) + share * mesh.span(a, b, 1);
  const z = mesh.offset(a, 2) + share * mesh.span(a, b, 2);
  return surface.distance(x, y, z);
}

/**
 * The signed distance from a node of the neighbourhood to a surface; 0 if it is bound to it.
 * A node of a coating's outline counts as outside the core, wherever it is.
 */
export function levelOf(mesh: Torus, surface: Surface, node: number): number {
  if (mesh.constraints[node] & surface.bit) {
    return 0;
  }
  const distance = surface.distance(
    mesh.offset(node, 0),
    mesh.offset(node, 1),
    mesh.offset(node, 2),
  );
  if (mesh.constraints[node] & surface.coveredBy) {
    return surface.outwards * Math.max(surface.outwards * distance, surface.tolerance);
  }
  return distance || Number.MIN_VALUE;
}

export function isInSlab({ mesh, slab }: Cut, node: number): boolean {
  return slab === undefined || levelOf(mesh, slab, node) <= 0;
}

/** The slab's bit if an edge lies in one of its planes, which are no interfaces yet; else 0. */
export function capAlong({ mesh, near, slab }: Cut, a: number, b: number): number {
  if (slab === undefined || !near.sharesImage(a, b)) {
    return 0;
  }
  const joinsBothPlanes = distanceAt(mesh, slab, { a, b, share: 0.5 }) < -slab.radius / 2;
  return joinsBothPlanes ? 0 : mesh.constraints[a] & mesh.constraints[b] & slab.bit;
}

/** Whether b is on another body that lies flat against a cylinder's end, or has sunk in a little. */
export function restsOnCap(mesh: Torus, slab: Surface, a: number, b: number): boolean {
  const distance = distanceAt(mesh, slab, { a, b, share: 1 });
  return mesh.owners[b] !== NONE && Math.abs(distance) < slab.tolerance;
}

/** The far ends of the edges at a node that the cut applies to. */
export function endsFrom(cut: Cut, a: number): number[] {
  const { mesh, near, slab, region } = cut;
  const ends = isInSlab(cut, a) ? neighboursOf(mesh, a, region) : [];
  if (slab === undefined) {
    return ends;
  }
  return ends.filter((b) =>
    near.sharesImage(a, b)
      ? isInSlab(cut, b)
      : distanceAt(mesh, slab, { a, b, share: 1 }) < 0 && !restsOnCap(mesh, slab, a, b),
  );
}

/** Where the line from a to b is deepest in the quadric, as a share of the edge. */
export function deepestShare({ mesh, surface }: Cut, a: number, b: number): number {
  lookAt(mesh, a, b);
  return -surface.product(start, way) / surface.product(way, way);
}

/** Where the line from a to b leaves the quadric (`sense` 1) or enters it (−1); NaN if nowhere. */
export function crossingShare({ mesh, surface }: Cut, a: number, b: number, sense: 1 | -1): number {
  lookAt(mesh, a, b);
  const quadratic = surface.product(way, way);
  const linear = surface.product(start, way);
  const constant = surface.product(start, start) - 1;
  return (sense * Math.sqrt(linear * linear - quadratic * constant) - linear) / quadratic;
}
