import { lengthOf, projectShift } from '../shapes/projection.js';
import { worstAt } from '../torus/adjacency.js';
import { flagAround, tryShift } from '../torus/edits.js';
import { offsetOf } from '../torus/surface-edits.js';
import { BOX_FACES } from '../torus/torus.js';
import { type Cut, type EdgePoint, levelOf } from './cut.js';

/** A node moves to a surface that crosses one of its edges within this share of the edge. */
const SNAP_SHARE = 0.3;
const SNAP_SHARE_IN_FACE = 0.1;
const LEAST_QUALITY = 0.15;

const shift = new Float64Array(3);

/** Moves nodes onto the surface, nearest first, where a cut would leave a very short edge. */
export function snapNodes(cut: Cut, crossings: EdgePoint[]): void {
  const { mesh, near, surface } = cut;
  const distances = new Map<number, number>();
  for (const { a, b, share } of crossings) {
    const node = share < 0.5 ? a : b;
    const fromNode = Math.min(share, 1 - share);
    const limit = mesh.constraints[node] & BOX_FACES ? SNAP_SHARE_IN_FACE : SNAP_SHARE;
    const isCovering = mesh.constraints[node] & surface.coveredBy;
    if (fromNode < limit && !isCovering && (node === a || near.sharesImage(a, b))) {
      const distance = fromNode * mesh.distance(a, b);
      distances.set(node, Math.min(distance, distances.get(node) ?? Infinity));
    }
  }
  for (const [node, distance] of [...distances].sort((one, other) => one[1] - other[1])) {
    snap(cut, node, distance);
  }
}

function snap({ mesh, near, surface }: Cut, node: number, distanceAlongEdge: number): void {
  const constraints = mesh.constraints[node] | surface.bit;
  const { tolerance } = surface;
  const floor = Math.min(LEAST_QUALITY, worstAt(mesh, node) / 2);
  const hasMoved =
    projectShift(near.body, constraints, offsetOf(mesh, node), shift.fill(0)) &&
    lengthOf(shift) < 2 * distanceAlongEdge + tolerance &&
    tryShift(mesh, node, shift, floor);
  if (hasMoved || Math.abs(levelOf(mesh, surface, node)) < tolerance) {
    mesh.constraints[node] = constraints;
    mesh.owners[node] = near.body.index;
    flagAround(mesh, node);
  }
}
