import { lengthOf, linearize, removeBlocked } from '../shapes/projection.js';
import { worstAt } from '../torus/adjacency.js';
import { flagAround, tryShift } from '../torus/edits.js';
import { interfaceGuard, offsetOf, projectNode } from '../torus/surface-edits.js';
import { INTERFACE, type Torus } from '../torus/torus.js';

/** In local sizes. */
const STEPS = [0.2, 0.1, 0.04];
const LEAST_GAIN = 1.03;

const shift = new Float64Array(3);

/** Raises the least quality at a node by trial steps along the axes, within all it lies on. */
export function searchPosition(mesh: Torus, node: number, allowedMisfit: number): void {
  const constraints = mesh.constraints[node];
  const body = constraints & INTERFACE ? mesh.bodies[mesh.owners[node]] : undefined;
  const fits = interfaceGuard(mesh, node, allowedMisfit);
  for (const step of STEPS) {
    const length = step * mesh.sizes[node];
    for (let direction = 0; direction < 6; direction++) {
      const rank = linearize(body, constraints, offsetOf(mesh, node));
      shift.fill(0);
      shift[direction >> 1] = direction & 1 ? -length : length;
      removeBlocked(shift, rank);
      if (
        rank >= 0 &&
        lengthOf(shift) > length / 3 &&
        (body === undefined || projectNode(mesh, node, constraints, shift)) &&
        tryShift(mesh, node, shift, LEAST_GAIN * worstAt(mesh, node), fits)
      ) {
        flagAround(mesh, node);
      }
    }
  }
}
