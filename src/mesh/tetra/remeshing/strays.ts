// Nodes that are off the true interface: short of their surfaces, or on one beyond its crease.

import { neighboursOf, worstAt } from '../torus/adjacency.js';
import { flagAround, tryShift } from '../torus/edits.js';
import { OVERSHOOT_LIMIT, overshootOf, projectNode, strayOf } from '../torus/surface-edits.js';
import type { Torus } from '../torus/torus.js';
import { tryMergeInto } from './collapse.js';

/** To be rid of a stray node, the mesh may become as poor as this. */
const LIMITS = { quality: 0.04, misfit: 1.5, joinsFeatures: true };
const RETREATS = [1, 0.5, 0.5, 0.25];

const wayBack = new Float64Array(3);
const shift = new Float64Array(3);

/** Brings a node of an interface back to it, or else merges it with any neighbour that will do. */
export function mendIfStray(mesh: Torus, node: number): void {
  const hasOvershot = overshootOf(mesh, node) > OVERSHOOT_LIMIT && !retreat(mesh, node);
  if (hasOvershot || strayOf(mesh, node, node) > 1) {
    const byDistance = (one: number, other: number) =>
      mesh.distance(node, one) - mesh.distance(node, other);
    neighboursOf(mesh, node)
      .sort(byDistance)
      .some((kept) => tryMergeInto(mesh, node, kept, LIMITS));
  }
}

/** Slides a node back towards the crease that it has passed. Returns whether it is near enough. */
function retreat(mesh: Torus, node: number): boolean {
  const constraints = mesh.constraints[node];
  flagAround(mesh, node);
  for (const share of RETREATS) {
    const before = overshootOf(mesh, node, wayBack);
    for (let axis = 0; axis < 3; axis++) {
      const isInFace = constraints & (1 << axis);
      shift[axis] = isInFace ? 0 : share * wayBack[axis];
    }
    if (projectNode(mesh, node, constraints, shift)) {
      const floor = Math.min(LIMITS.quality, worstAt(mesh, node));
      tryShift(mesh, node, shift, floor, () => overshootOf(mesh, node) < before);
    }
    if (overshootOf(mesh, node) <= OVERSHOOT_LIMIT) {
      return true;
    }
  }
  return false;
}
