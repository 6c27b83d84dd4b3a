import { neighboursOf, worstAt } from '../torus/adjacency.js';
import { mergeNodes } from '../torus/edits.js';
import { type Facet, facetsAt, misfit, surfacesOf, worstMisfit } from '../torus/facets.js';
import { INTERFACE, NONE, SURFACES, type Torus } from '../torus/torus.js';

/** In local sizes. */
const LONGEST_EDGE = 1.6;

export interface CollapseLimits {
  /** No element may come out worse than this, unless one was before. */
  quality: number;
  /** The same for the facets. */
  misfit: number;
}

/** Merges the ends of an edge, in whichever direction leaves the better elements, if either may. */
export function tryCollapse(mesh: Torus, a: number, b: number, limits: CollapseLimits): boolean {
  const forwards = qualityAfterMerge(mesh, a, b, limits.quality);
  const backwards = qualityAfterMerge(mesh, b, a, limits.quality);
  const [gone, kept] = forwards >= backwards ? [a, b] : [b, a];
  return (
    (Math.max(forwards, backwards) > 0 && tryMerge(mesh, gone, kept, limits.misfit)) ||
    (Math.min(forwards, backwards) > 0 && tryMerge(mesh, kept, gone, limits.misfit))
  );
}

/** The least quality that a merge would leave, or 0 if it is not allowed. */
function qualityAfterMerge(mesh: Torus, gone: number, kept: number, wanted: number): number {
  const { corners, constraints } = mesh;
  if ((constraints[gone] & ~constraints[kept]) !== 0) {
    return 0;
  }
  const floor = Math.min(wanted, worstAt(mesh, gone));
  let worst = 1;
  for (let corner = mesh.firstCorner[gone]; corner !== NONE; corner = mesh.nextCorner[corner]) {
    if (!mesh.hasNode(corner >> 2, kept)) {
      const quality = mesh.quality(
        kept,
        corners[corner ^ 1],
        corners[corner ^ 2],
        corners[corner ^ 3],
      );
      if (quality <= floor) {
        return 0;
      }
      worst = Math.min(worst, quality);
    }
  }
  return worst;
}

function tryMerge(mesh: Torus, gone: number, kept: number, allowedMisfit: number): boolean {
  const neighbours = neighboursOf(mesh, gone);
  const isTooFar = (node: number) =>
    mesh.distance(kept, node) >
    Math.max((LONGEST_EDGE * (mesh.sizes[kept] + mesh.sizes[node])) / 2, mesh.distance(gone, node));
  if (!neighbours.includes(kept) || neighbours.some(isTooFar)) {
    return false;
  }
  if (mesh.constraints[gone] & INTERFACE && !keepsInterface(mesh, gone, kept, allowedMisfit)) {
    return false;
  }
  mergeNodes(mesh, gone, kept);
  return true;
}

/** A node may only merge along all its surfaces, and the facets left must still follow them. */
function keepsInterface(mesh: Torus, gone: number, kept: number, allowedMisfit: number): boolean {
  const facets = facetsAt(mesh, gone);
  const holdsKept = ({ b, c }: Facet) => b === kept || c === kept;
  const lost = facets.filter(holdsKept);
  if (lost.length !== 2 || (mesh.constraints[gone] & SURFACES & ~surfacesOf(lost)) !== 0) {
    return false;
  }
  const limit = Math.max(allowedMisfit, worstMisfit(mesh, facets));
  for (const facet of facets) {
    if (!holdsKept(facet) && !(misfit(mesh, kept, facet.b, facet.c, facet.surface) <= limit)) {
      return false;
    }
  }
  // A third common neighbour would pinch the interface along an edge.
  const isCommon = ({ b }: Facet) => facets.some((facet) => facet.b === b);
  return facetsAt(mesh, kept).filter(isCommon).length === 2;
}
