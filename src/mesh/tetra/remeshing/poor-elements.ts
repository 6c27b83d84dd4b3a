import { EDGE_CORNERS } from '../mesh.js';
import { shellOf, worstAt } from '../torus/adjacency.js';
import { mergeNodes } from '../torus/edits.js';
import type { Torus } from '../torus/torus.js';
import { tryCollapse } from './collapse.js';
import { tryFlipFace, tryRemoveEdge, worstIn } from './flips.js';
import { trySplit } from './sag.js';
import { searchPosition } from './search.js';
import { smoothNode } from './smoothing.js';

/** To be rid of a sliver, the interface may stray this many times further than elsewhere. */
const SLIVER_MISFIT = 1.5;
/** A change must beat what it replaces by this factor, or rounding could make it go in circles. */
const MARGIN = 1.001;
const WORTH_RETRYING = 0.04;

function edgesOf(mesh: Torus, tet: number): number[][] {
  return EDGE_CORNERS.map(([first, second]) => [
    mesh.corners[4 * tet + first],
    mesh.corners[4 * tet + second],
  ]);
}

/** Tries flips on a poor element, unless they failed before and it has hardly changed since. */
export function improveByFlips(mesh: Torus, tet: number): void {
  const quality = mesh.qualities[tet];
  if (
    Math.abs(quality - mesh.unflippableAt[tet]) > WORTH_RETRYING * quality &&
    !flipAway(mesh, tet, 1)
  ) {
    mesh.unflippableAt[tet] = quality;
  }
}

/** Removes an element by a flip that raises the least quality. */
function flipAway(mesh: Torus, tet: number, allowedMisfit: number): boolean {
  const limit = (before: number) => Math.max(allowedMisfit, before);
  for (const ends of EDGE_CORNERS) {
    const shell = shellOf(mesh, mesh.corners[4 * tet + ends[0]], mesh.corners[4 * tet + ends[1]]);
    if (shell && tryRemoveEdge(mesh, shell, MARGIN * worstIn(mesh, shell), limit)) {
      return true;
    }
  }
  for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
    if (tryFlipFace(mesh, corner)) {
      return true;
    }
  }
  return false;
}

/** Tries everything on a very poor element: flips, collapses, smoothing, then splits. */
export function repairSliver(mesh: Torus, tet: number, goodEnough: number): void {
  const edges = edgesOf(mesh, tet);
  const limits = { quality: 1, misfit: SLIVER_MISFIT, joinsFeatures: true };
  if (
    flipAway(mesh, tet, SLIVER_MISFIT) ||
    edges.some(([a, b]) => tryCollapse(mesh, a, b, limits))
  ) {
    return;
  }
  for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
    smoothNode(mesh, mesh.corners[corner], SLIVER_MISFIT);
  }
  for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
    if (mesh.qualities[tet] < goodEnough / 2) {
      searchPosition(mesh, mesh.corners[corner], SLIVER_MISFIT);
    }
  }
  if (mesh.qualities[tet] < goodEnough) {
    edges.some(([a, b]) => trySplitAndSmooth(mesh, a, b));
  }
}

function trySplitAndSmooth(mesh: Torus, a: number, b: number): boolean {
  const shell = shellOf(mesh, a, b);
  if (shell === undefined) {
    return false;
  }
  const before = worstIn(mesh, shell);
  const node = trySplit(mesh, shell, before / 10);
  if (node === undefined) {
    return false;
  }
  smoothNode(mesh, node, SLIVER_MISFIT);
  smoothNode(mesh, node, SLIVER_MISFIT);
  if (worstAt(mesh, node) > 1.1 * before) {
    return true;
  }
  mergeNodes(mesh, node, a);
  return false;
}
