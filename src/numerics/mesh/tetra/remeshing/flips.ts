// Topological flips: edge removal, of which the 3-2 and 4-4 flips are cases, and the 2-3 flip.

import { type Facet, facetsAlong, facetsAt, misfit, worstMisfit } from '../interfaces.js';
import { BOX_FACES } from '../particles.js';
import { cornerAcross, type PeriodicMesh, type Shell } from '../periodic-mesh.js';

const LARGEST_RING = 9;
const ROW = LARGEST_RING + 1;

/** For the polygon from ring node i to j, at i * ROW + j: its best least quality, and the apex. */
const bestQuality = new Float64Array(ROW * ROW);
const bestApex = new Int32Array(ROW * ROW);

type Polygon = Pick<Shell, 'a' | 'b' | 'ring'>;

/**
 * Edge removal: replaces the elements round an edge by the best triangulation of its ring, if all
 * come out better than `minQuality`. In an interface or a box face, that flips the edge.
 * `allowedMisfit` turns the worst misfit of the old facets into the limit for the new.
 */
export function tryRemoveEdge(
  mesh: PeriodicMesh,
  shell: Shell,
  minQuality: number,
  allowedMisfit: (before: number) => number,
): boolean {
  const count = shell.ring.length;
  const constrained = constrainedFacesOf(mesh, shell);
  if (count > LARGEST_RING || constrained.length > 2) {
    return false;
  }
  const first = constrained[0] ?? 0;
  const ring = shell.ring.slice(first).concat(shell.ring.slice(0, first + 1));
  // Constrained faces part the ring into two polygons, each triangulated alone.
  const stops = constrained.length === 0 ? [0, count - 1] : [0, constrained[1] - first, count];
  const polygon = { a: shell.a, b: shell.b, ring };
  for (let side = 1; side < stops.length; side++) {
    if (triangulate(mesh, polygon, stops[side - 1], stops[side], minQuality) <= minQuality) {
      return false;
    }
  }
  if (constrained.length > 0 && !mayFlip(mesh, facetsAlong(mesh, shell), allowedMisfit)) {
    return false;
  }
  const regions = stops.map((stop) => mesh.regions[shell.tets[(first + stop) % count]]);
  for (const tet of shell.tets) {
    mesh.removeTet(tet);
  }
  for (let side = 1; side < stops.length; side++) {
    addTriangulation(mesh, polygon, stops[side - 1], stops[side], regions[side - 1]);
  }
  return true;
}

/** The places in the ring whose triangle with the edge is a facet or lies in a box face. */
function constrainedFacesOf(mesh: PeriodicMesh, { a, b, ring, tets }: Shell): number[] {
  const faces = mesh.constraints[a] & mesh.constraints[b] & BOX_FACES;
  const constrained: number[] = [];
  let previous = mesh.regions[tets[tets.length - 1]];
  for (let index = 0; index < ring.length; index++) {
    const region = mesh.regions[tets[index]];
    if (region !== previous || faces & mesh.constraints[ring[index]]) {
      constrained.push(index);
    }
    previous = region;
  }
  return constrained;
}

/** Two facets may flip if they lie on one surface, still fit it, and do not double an edge. */
function mayFlip(
  mesh: PeriodicMesh,
  facets: Facet[],
  allowedMisfit: (before: number) => number,
): boolean {
  if (facets.length === 0) {
    return true;
  }
  const [{ a, b, c, surface }, { c: d, surface: otherSurface }] = facets;
  const after = Math.max(misfit(mesh, a, d, c, surface), misfit(mesh, b, c, d, surface));
  return (
    surface === otherSurface &&
    after < allowedMisfit(worstMisfit(mesh, facets)) &&
    !facetsAt(mesh, c).some((facet) => facet.b === d)
  );
}

/**
 * The best triangulation of part of the ring, by dynamic programming (Klincsek 1980). Returns its
 * least quality, or `minQuality` if there is none above that.
 */
function triangulate(
  mesh: PeriodicMesh,
  { a, b, ring }: Polygon,
  from: number,
  to: number,
  minQuality: number,
): number {
  for (let i = to - 1; i >= from; i--) {
    bestQuality[i * ROW + i + 1] = 1;
    for (let j = i + 2; j <= to; j++) {
      let best = minQuality;
      for (let k = i + 1; k < j; k++) {
        let worst = Math.min(bestQuality[i * ROW + k], bestQuality[k * ROW + j]);
        if (worst > best) {
          worst = Math.min(worst, mesh.quality(ring[i], ring[k], ring[j], b));
        }
        if (worst > best) {
          worst = Math.min(worst, mesh.quality(ring[i], ring[j], ring[k], a));
        }
        if (worst > best) {
          best = worst;
          bestApex[i * ROW + j] = k;
        }
      }
      bestQuality[i * ROW + j] = best;
    }
  }
  return bestQuality[from * ROW + to];
}

/** Adds the elements of the triangulation last found. */
function addTriangulation(
  mesh: PeriodicMesh,
  polygon: Polygon,
  from: number,
  to: number,
  region: number,
): void {
  if (to - from < 2) {
    return;
  }
  const { a, b, ring } = polygon;
  const apex = bestApex[from * ROW + to];
  mesh.addTet(ring[from], ring[apex], ring[to], b, region);
  mesh.addTet(ring[from], ring[to], ring[apex], a, region);
  addTriangulation(mesh, polygon, from, apex, region);
  addTriangulation(mesh, polygon, apex, to, region);
}

/** The 2-3 flip of the face opposite a corner, if the worst element gets better. */
export function tryFlipFace(mesh: PeriodicMesh, corner: number): boolean {
  const { corners, constraints, qualities, regions } = mesh;
  const top = corners[corner];
  const a = corners[corner ^ 1];
  const b = corners[corner ^ 2];
  const c = corners[corner ^ 3];
  if (constraints[a] & constraints[b] & constraints[c] & BOX_FACES) {
    return false;
  }
  const across = cornerAcross(mesh, corner);
  const bottom = corners[across];
  const region = regions[corner >> 2];
  const minQuality = Math.min(qualities[corner >> 2], qualities[across >> 2]);
  const isBetter =
    regions[across >> 2] === region &&
    mesh.quality(top, bottom, a, b) > minQuality &&
    mesh.quality(top, bottom, b, c) > minQuality &&
    mesh.quality(top, bottom, c, a) > minQuality;
  if (isBetter) {
    mesh.removeTet(corner >> 2);
    mesh.removeTet(across >> 2);
    mesh.addTet(top, bottom, a, b, region);
    mesh.addTet(top, bottom, b, c, region);
    mesh.addTet(top, bottom, c, a, region);
  }
  return isBetter;
}
