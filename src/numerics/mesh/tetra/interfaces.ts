// The interfaces in the mesh: their facets, how far facets and nodes are from the true surfaces,
// and the edits that keep nodes on those.

import { FIRST_SURFACE, INTERFACE, MATRIX, SURFACES, type Surface } from './particles.js';
import { NIL, type PeriodicMesh, type Shell, splitEdge } from './periodic-mesh.js';
import { projectShift } from './projection.js';

/** A triangle between two regions. Seen from the outer one, a, b, c run anticlockwise. */
export interface Facet {
  a: number;
  b: number;
  c: number;
  surface: Surface;
}

/** A facet whose normal is this far from its surface's, as 1 − cosine, has a misfit of 1. */
const TILT_LIMIT = 0.2;
/** In smallest features: half of what the validator allows. */
export const OVERSHOOT_LIMIT = 0.05;

const normal = new Float64Array(3);
const point = new Float64Array(3);
/** Two nodes and the region behind, for each face at a node that may still be a facet. */
const openFaces: number[] = [];
let openFaceCount = 0;

/** The facets at a node, each with that node as its `a`. */
export function facetsAt(mesh: PeriodicMesh, node: number): Facet[] {
  const facets: Facet[] = [];
  if ((mesh.constraints[node] & INTERFACE) === 0) {
    return facets;
  }
  const { corners, nextCorner, regions } = mesh;
  openFaceCount = 0;
  for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = nextCorner[corner]) {
    const region = regions[corner >> 2];
    if (region !== MATRIX) {
      toggleFace(mesh, corners[corner ^ 2], corners[corner ^ 1], region);
      toggleFace(mesh, corners[corner ^ 3], corners[corner ^ 2], region);
      toggleFace(mesh, corners[corner ^ 1], corners[corner ^ 3], region);
    }
  }
  for (let at = 0; at < 3 * openFaceCount; at += 3) {
    facets.push(facetOn(mesh, node, openFaces[at], openFaces[at + 1]));
  }
  return facets;
}

/** A face met twice is dropped if both sides are one region, else kept as the inner one has it. */
function toggleFace({ constraints }: PeriodicMesh, b: number, c: number, region: number): void {
  if ((constraints[b] & constraints[c] & INTERFACE) === 0) {
    return;
  }
  const end = 3 * openFaceCount;
  let at = 0;
  while (at < end && (openFaces[at] !== c || openFaces[at + 1] !== b)) {
    at += 3;
  }
  if (at === end) {
    setFace(at, b, c, region);
    openFaceCount++;
  } else if (region > openFaces[at + 2]) {
    setFace(at, b, c, region);
  } else if (region === openFaces[at + 2]) {
    setFace(at, openFaces[end - 3], openFaces[end - 2], openFaces[end - 1]);
    openFaceCount--;
  }
}

function setFace(at: number, b: number, c: number, region: number): void {
  openFaces[at] = b;
  openFaces[at + 1] = c;
  openFaces[at + 2] = region;
}

export function facetsAlong(mesh: PeriodicMesh, { a, b, ring, tets }: Shell): Facet[] {
  const facets: Facet[] = [];
  let previous = mesh.regions[tets[tets.length - 1]];
  for (let index = 0; index < tets.length; index++) {
    const region = mesh.regions[tets[index]];
    if (previous > region) {
      facets.push(facetOn(mesh, a, b, ring[index]));
    } else if (previous < region) {
      facets.push(facetOn(mesh, b, a, ring[index]));
    }
    previous = region;
  }
  return facets;
}

/** The constraint bits of the facets' surfaces. */
export function surfacesOf(facets: Facet[]): number {
  return facets.reduce((bits, { surface }) => bits | surface.bit, 0);
}

/** The surfaces that an edge lies on. One that cuts across a crease should follow the crease. */
export function surfacesAlong(mesh: PeriodicMesh, shell: Shell): number {
  const atA = mesh.constraints[shell.a];
  const atB = mesh.constraints[shell.b];
  const surfaces = atA & atB & INTERFACE ? surfacesOf(facetsAlong(mesh, shell)) : 0;
  return surfaces !== 0 && (atA & atB & SURFACES) === 0 ? (atA | atB) & SURFACES : surfaces;
}

/** A facet lies on the surface that its nodes share. If that is not one, it is the best fit. */
function facetOn(mesh: PeriodicMesh, a: number, b: number, c: number): Facet {
  const { constraints } = mesh;
  const { surfaces } = mesh.particles[mesh.owners[a]];
  const shared = constraints[a] & constraints[b] & constraints[c] & SURFACES;
  const ofAnyNode = (constraints[a] | constraints[b] | constraints[c]) & SURFACES;
  const possible = shared || ofAnyNode || SURFACES;
  const isSingleBit = (possible & (possible - 1)) === 0;
  if (isSingleBit) {
    return { a, b, c, surface: surfaces[Math.clz32(FIRST_SURFACE) - Math.clz32(possible)] };
  }
  let best = surfaces[0];
  let leastMisfit = Infinity;
  for (const surface of surfaces) {
    const fit = surface.bit & possible ? misfit(mesh, a, b, c, surface) : Infinity;
    if (fit < leastMisfit) {
      best = surface;
      leastMisfit = fit;
    }
  }
  return { a, b, c, surface: best };
}

/** The signed distance from a surface at a's anchor to the point a `share` of the way to b. */
export function distanceAt(
  mesh: PeriodicMesh,
  surface: Surface,
  a: number,
  b: number,
  share: number,
): number {
  const x = mesh.offset(a, 0) + share * mesh.span(a, b, 0);
  const y = mesh.offset(a, 1) + share * mesh.span(a, b, 1);
  const z = mesh.offset(a, 2) + share * mesh.span(a, b, 2);
  return surface.distance(x, y, z);
}

/** A triangle's misfit to a surface: the larger of its sag and its tilt, each over its limit. */
export function misfit(
  mesh: PeriodicMesh,
  a: number,
  b: number,
  c: number,
  surface: Surface,
): number {
  const x = mesh.offset(a, 0);
  const y = mesh.offset(a, 1);
  const z = mesh.offset(a, 2);
  const ux = mesh.span(a, b, 0);
  const uy = mesh.span(a, b, 1);
  const uz = mesh.span(a, b, 2);
  const vx = mesh.span(a, c, 0);
  const vy = mesh.span(a, c, 1);
  const vz = mesh.span(a, c, 2);
  const sag = Math.max(
    Math.abs(surface.distance(x + ux / 2, y + uy / 2, z + uz / 2)),
    Math.abs(surface.distance(x + vx / 2, y + vy / 2, z + vz / 2)),
    Math.abs(surface.distance(x + (ux + vx) / 2, y + (uy + vy) / 2, z + (uz + vz) / 2)),
  );
  const areaX = uy * vz - uz * vy;
  const areaY = uz * vx - ux * vz;
  const areaZ = ux * vy - uy * vx;
  const area = Math.sqrt(areaX * areaX + areaY * areaY + areaZ * areaZ);
  surface.normal(x + (ux + vx) / 3, y + (uy + vy) / 3, z + (uz + vz) / 3, normal);
  const cosine = (areaX * normal[0] + areaY * normal[1] + areaZ * normal[2]) / area;
  return Math.max(sag / surface.sagLimit, (1 - surface.outwards * cosine) / TILT_LIMIT);
}

export function worstMisfit(mesh: PeriodicMesh, facets: Facet[]): number {
  let worst = 0;
  for (const { a, b, c, surface } of facets) {
    worst = Math.max(worst, misfit(mesh, a, b, c, surface));
  }
  return worst;
}

/** From a node to the surfaces of `other` (itself or a neighbour), in their tolerances. */
export function offSurfaceDistance(mesh: PeriodicMesh, node: number, other: number): number {
  let distance = 0;
  for (const surface of mesh.particles[mesh.owners[other]].surfaces) {
    if (surface.bit & mesh.constraints[other]) {
      const away = Math.abs(distanceAt(mesh, surface, other, node, 1));
      distance = Math.max(distance, away / surface.tolerance);
    }
  }
  return distance;
}

/**
 * A quadric runs on past a crease of its solid, and a node can slide there. The overshoot is its
 * distance from the solid's boundary, in smallest features. Writes the way back, if asked.
 */
export function overshootOf(mesh: PeriodicMesh, node: number, wayBack?: Float64Array): number {
  for (const { solid, bits } of mesh.particles[mesh.owners[node]].layers) {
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
export function interfaceGuard(
  mesh: PeriodicMesh,
  node: number,
  allowedMisfit: number,
): () => boolean {
  const facets = facetsAt(mesh, node);
  if (facets.length === 0) {
    return () => true;
  }
  const misfitLimit = Math.max(allowedMisfit, worstMisfit(mesh, facets));
  const overshootLimit = Math.max(OVERSHOOT_LIMIT, overshootOf(mesh, node));
  return () =>
    worstMisfit(mesh, facets) <= misfitLimit && overshootOf(mesh, node) <= overshootLimit;
}

/** Splits an edge. The new node is constrained to the edge's surfaces, but not moved onto them. */
export function splitConstrained(mesh: PeriodicMesh, shell: Shell, share: number): number {
  const surfaces = surfacesAlong(mesh, shell);
  const node = splitEdge(mesh, shell, share);
  mesh.constraints[node] |= surfaces === 0 ? 0 : surfaces | INTERFACE;
  return node;
}

/** Extends `shift` so that it takes a node onto all that `constraints` names, if that can be. */
export function projectNode(
  mesh: PeriodicMesh,
  node: number,
  constraints: number,
  shift: Float64Array,
): boolean {
  return projectShift(mesh.particles[mesh.owners[node]], constraints, offsetOf(mesh, node), shift);
}

/** A node's position from its anchor, in an array that the next call overwrites. */
export function offsetOf(mesh: PeriodicMesh, node: number): Float64Array {
  for (let axis = 0; axis < 3; axis++) {
    point[axis] = mesh.offset(node, axis);
  }
  return point;
}
