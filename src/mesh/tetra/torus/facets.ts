import type { Surface } from '../shapes/surface.js';
import type { Shell } from './adjacency.js';
import { INTERFACE, NONE, SURFACES, type Torus } from './torus.js';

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
  const { corners, constraints, nextCorner } = mesh;
  // Node, node, region of each face that might be one. Each turns up twice, once from each side.
  const faces: number[] = [];
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = nextCorner[corner]) {
    for (let flip = 1; flip < 4; flip++) {
      const b = corners[corner ^ ((flip % 3) + 1)];
      const c = corners[corner ^ flip];
      if (constraints[b] & constraints[c] & INTERFACE) {
        faces.push(b, c, mesh.regions[corner >> 2]);
      }
    }
  }
  for (let inner = 0; inner < faces.length; inner += 3) {
    for (let outer = 0; outer < faces.length; outer += 3) {
      const isSameFace = faces[inner] === faces[outer + 1] && faces[inner + 1] === faces[outer];
      if (isSameFace && faces[inner + 2] > faces[outer + 2]) {
        facets.push(facetOn(mesh, node, faces[inner], faces[inner + 1]));
      }
    }
  }
  return facets;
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
  let best = surfaces[0];
  let leastMisfit = Infinity;
  for (const surface of surfaces) {
    if (surface.bit === possible) {
      return { a, b, c, surface };
    }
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
