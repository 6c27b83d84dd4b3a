import type { Surface } from '../shapes/surface.js';
import type { Shell } from './adjacency.js';
import { FIRST_SURFACE, INTERFACE, MATRIX, NONE, SURFACES, type Torus } from './torus.js';

/** A triangle between two regions. Seen from the outer one, a, b, c run anticlockwise. */
export interface Facet {
  a: number;
  b: number;
  c: number;
  surface: Surface;
}

/** A facet whose normal is this far from its surface's, as 1 − cosine, has a misfit of 1. */
const TILT_LIMIT = 0.2;

/** The facets at a node, each with that node as its `a`. */
export function facetsAt(mesh: Torus, node: number): Facet[] {
  const facets: Facet[] = [];
  if ((mesh.constraints[node] & INTERFACE) === 0) {
    return facets;
  }
  const { corners, nextCorner, regions } = mesh;
  openFaceCount = 0;
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = nextCorner[corner]) {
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

/** Two nodes and the region behind, for each face at a node that may still be a facet. */
const openFaces: number[] = [];
let openFaceCount = 0;

/** A face met from both sides is dropped if they are alike, else kept as the inner one has it. */
function toggleFace({ constraints }: Torus, b: number, c: number, region: number): void {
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

/** The facets that meet at an edge. */
export function facetsAlong(mesh: Torus, { a, b, ring, tets }: Shell): Facet[] {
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

export function surfacesOf(facets: Facet[]): number {
  return facets.reduce((bits, { surface }) => bits | surface.bit, 0);
}

/** A facet lies on the surface that its nodes share. If that is not one, it is the best fit. */
function facetOn(mesh: Torus, a: number, b: number, c: number): Facet {
  const { constraints } = mesh;
  const { surfaces } = mesh.bodies[mesh.owners[a]];
  const shared = constraints[a] & constraints[b] & constraints[c] & SURFACES;
  const possible =
    shared || (constraints[a] | constraints[b] | constraints[c]) & SURFACES || SURFACES;
  if ((possible & (possible - 1)) === 0) {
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

/** The distance from an edge's midpoint to a surface of a's owner, over the distance allowed. */
export function relativeSag(mesh: Torus, a: number, b: number, surface: Surface): number {
  const x = mesh.offset(a, 0) + 0.5 * mesh.span(a, b, 0);
  const y = mesh.offset(a, 1) + 0.5 * mesh.span(a, b, 1);
  const z = mesh.offset(a, 2) + 0.5 * mesh.span(a, b, 2);
  return Math.abs(surface.distance(x, y, z)) / surface.sagLimit;
}

const normal = new Float64Array(3);

/** How badly a triangle stands for a surface, by its sag and its tilt. Up to 1 is good enough. */
export function misfit(mesh: Torus, a: number, b: number, c: number, surface: Surface): number {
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

export function worstMisfit(mesh: Torus, facets: Facet[]): number {
  let worst = 0;
  for (const { a, b, c, surface } of facets) {
    worst = Math.max(worst, misfit(mesh, a, b, c, surface));
  }
  return worst;
}
