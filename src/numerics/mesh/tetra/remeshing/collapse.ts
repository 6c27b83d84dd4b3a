// Edge collapse that keeps the interfaces, their creases and the box faces.

import {
  type Facet,
  facetsAt,
  misfit,
  offSurfaceDistance,
  surfacesOf,
  worstMisfit,
} from '../interfaces.js';
import { INTERFACE, SURFACES } from '../particles.js';
import {
  mergeNodes,
  minQualityAt,
  NIL,
  neighboursOf,
  type PeriodicMesh,
} from '../periodic-mesh.js';

/** The longest edge that a collapse may make, in local sizes. */
const LONGEST_EDGE = 1.6;
/** A node may join surfaces within so many tolerances, by an edge of so many local sizes. */
const JOINING_DISTANCE = 4;
const JOINING_EDGE = 0.3;

interface CollapseLimits {
  /** No element may come out worse than this, unless one was before. */
  quality: number;
  /** The same for the facets. */
  misfit: number;
  /** Whether a node may merge into one that is only near its surfaces, such as a crease's end. */
  joinsFeatures: boolean;
}

/** Merges the ends of an edge, in whichever direction leaves the better elements, if either may. */
export function tryCollapse(
  mesh: PeriodicMesh,
  a: number,
  b: number,
  limits: CollapseLimits,
): boolean {
  const forwards = qualityAfterMerge(mesh, a, b, limits);
  const backwards = qualityAfterMerge(mesh, b, a, limits);
  const [gone, kept] = forwards >= backwards ? [a, b] : [b, a];
  return (
    (Math.max(forwards, backwards) > 0 && tryMerge(mesh, gone, kept, limits)) ||
    (Math.min(forwards, backwards) > 0 && tryMerge(mesh, kept, gone, limits))
  );
}

export function tryMergeInto(
  mesh: PeriodicMesh,
  gone: number,
  kept: number,
  limits: CollapseLimits,
): boolean {
  return qualityAfterMerge(mesh, gone, kept, limits) > 0 && tryMerge(mesh, gone, kept, limits);
}

/** The least quality that a merge would leave, or 0 if it is not allowed. */
function qualityAfterMerge(
  mesh: PeriodicMesh,
  gone: number,
  kept: number,
  limits: CollapseLimits,
): number {
  const { corners, constraints } = mesh;
  const required = limits.joinsFeatures ? ~SURFACES : ~0;
  if ((constraints[gone] & required & ~constraints[kept]) !== 0) {
    return 0;
  }
  const minQuality = Math.min(limits.quality, minQualityAt(mesh, gone));
  let worst = 1;
  for (let corner = mesh.firstCorner[gone]; corner !== NIL; corner = mesh.nextCorner[corner]) {
    if (!mesh.hasNode(corner >> 2, kept)) {
      const quality = mesh.quality(
        kept,
        corners[corner ^ 1],
        corners[corner ^ 2],
        corners[corner ^ 3],
      );
      if (quality <= minQuality) {
        return 0;
      }
      worst = Math.min(worst, quality);
    }
  }
  return worst;
}

function tryMerge(mesh: PeriodicMesh, gone: number, kept: number, limits: CollapseLimits): boolean {
  const neighbours = neighboursOf(mesh, gone);
  const isTooFar = (node: number) =>
    mesh.distance(kept, node) >
    Math.max((LONGEST_EDGE * (mesh.sizes[kept] + mesh.sizes[node])) / 2, mesh.distance(gone, node));
  if (!neighbours.includes(kept) || neighbours.some(isTooFar)) {
    return false;
  }
  if (mesh.constraints[gone] & INTERFACE && !keepsInterface(mesh, gone, kept, limits)) {
    return false;
  }
  mesh.constraints[kept] |= mesh.constraints[gone];
  mergeNodes(mesh, gone, kept);
  return true;
}

/** A node may only merge along all its surfaces, and the facets left must still follow them. */
function keepsInterface(
  mesh: PeriodicMesh,
  gone: number,
  kept: number,
  limits: CollapseLimits,
): boolean {
  const facets = facetsAt(mesh, gone);
  const holdsKept = ({ b, c }: Facet) => b === kept || c === kept;
  const lost = facets.filter(holdsKept);
  const isAlong =
    (mesh.constraints[gone] & SURFACES & ~surfacesOf(lost)) === 0 &&
    (mesh.constraints[gone] & ~mesh.constraints[kept]) === 0;
  const isNear = () => limits.joinsFeatures && isJoinable(mesh, gone, kept);
  if (lost.length !== 2 || !(isAlong || isNear())) {
    return false;
  }
  const limit = Math.max(limits.misfit, worstMisfit(mesh, facets));
  for (const facet of facets) {
    if (!holdsKept(facet) && !(misfit(mesh, kept, facet.b, facet.c, facet.surface) <= limit)) {
      return false;
    }
  }
  // The link condition: a third common neighbour would pinch the interface along an edge.
  const isCommon = ({ b }: Facet) => facets.some((facet) => facet.b === b);
  return facetsAt(mesh, kept).filter(isCommon).length === 2;
}

function isJoinable(mesh: PeriodicMesh, gone: number, kept: number): boolean {
  const isShort = mesh.distance(gone, kept) < JOINING_EDGE * mesh.sizes[gone];
  return isShort && offSurfaceDistance(mesh, kept, gone) < JOINING_DISTANCE;
}
