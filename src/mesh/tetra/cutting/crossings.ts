import { BOX_FACES } from '../torus/torus.js';
import {
  type Cut,
  crossingShare,
  deepestShare,
  distanceAt,
  type EdgePoint,
  endsFrom,
  levelOf,
  restsOnCap,
} from './cut.js';
import { CUTTING_REACH } from './neighbourhood.js';

/** In sag limits. An edge in a box face gets less leeway, since it cannot bend out of the face. */
const DEEPEST_DIP = 4;
const DEEPEST_DIP_IN_FACE = 1.5;

/** Where edges from the nodes inside the quadric leave it. Nodes of other bodies are outside. */
export function findExits(cut: Cut): EdgePoint[] {
  const { mesh, near, surface } = cut;
  const exits: EdgePoint[] = [];
  for (const a of near.nodes) {
    if (levelOf(mesh, surface, a) >= 0) {
      continue;
    }
    for (const b of endsFrom(cut, a)) {
      if (!near.sharesImage(a, b) || levelOf(mesh, surface, b) > 0) {
        exits.push(exitOf(cut, a, b));
      }
    }
  }
  return exits;
}

/** An edge that must be cut is cut at its far end, if it stays inside all the way. */
function exitOf(cut: Cut, a: number, b: number): EdgePoint {
  const share = crossingShare(cut, a, b, 1);
  return { a, b, share: Number.isNaN(share) ? 1 : Math.min(share, 1) };
}

/** Where edges cross a cylinder's slab, near enough to its tube to matter. */
export function findCapCrossings(cut: Cut): EdgePoint[] {
  const { mesh, near, surface } = cut;
  const crossings: EdgePoint[] = [];
  for (const a of near.nodes) {
    const level = levelOf(mesh, surface, a);
    if (level === 0 || Math.abs(level) > 2 * CUTTING_REACH * mesh.sizes[a]) {
      continue;
    }
    for (const b of endsFrom(cut, a)) {
      if (near.sharesImage(a, b)) {
        if (level < 0 && levelOf(mesh, surface, b) > 0) {
          crossings.push(exitOf(cut, a, b));
        }
        continue;
      }
      const share = crossingShare(cut, a, b, level < 0 ? 1 : -1);
      if (share >= 0 && (share <= 1 || restsOnCap(mesh, surface, a, b))) {
        crossings.push({ a, b, share: Math.min(share, 1) });
      }
    }
  }
  return crossings;
}

/** The deepest points of edges that pass through the quadric without an end inside it. */
export function findDips(cut: Cut): EdgePoint[] {
  const { mesh, near, surface } = cut;
  const dips: EdgePoint[] = [];
  for (const a of near.nodes) {
    const level = levelOf(mesh, surface, a);
    if (level < 0 || level > 0.5 * mesh.sizes[a]) {
      continue;
    }
    for (const b of endsFrom(cut, a)) {
      const share = deepestShare(cut, a, b);
      if (
        !(share > 0.1 && share < 0.9) ||
        (near.sharesImage(a, b) && levelOf(mesh, surface, b) < 0)
      ) {
        continue;
      }
      const isInFace = mesh.constraints[a] & mesh.constraints[b] & BOX_FACES;
      const allowed = (isInFace ? DEEPEST_DIP_IN_FACE : DEEPEST_DIP) * surface.sagLimit;
      if (distanceAt(mesh, surface, { a, b, share }) < -Math.min(allowed, 0.2 * surface.radius)) {
        dips.push({ a, b, share });
      }
    }
  }
  return dips;
}

/** The middle of the gap on each edge that joins the insides of two images of the quadric. */
export function findBridges(cut: Cut): EdgePoint[] {
  const { mesh, near, surface } = cut;
  return findExits(cut)
    .filter(({ a, b }) => a < b && near.has(b) && levelOf(mesh, surface, b) < 0)
    .map(({ a, b, share }) => ({ a, b, share: (share + 1 - exitOf(cut, b, a).share) / 2 }));
}
