import { type Shell, shellOf } from '../torus/adjacency.js';
import { mergeNodes, tryShift } from '../torus/edits.js';
import { facetsAt, relativeSag } from '../torus/facets.js';
import { OVERSHOOT_LIMIT, overshootOf, projectNode, splitBound } from '../torus/surface-edits.js';
import { INTERFACE, type Torus } from '../torus/torus.js';
import { tryRemoveEdge, worstIn } from './flips.js';

/** Edges that sag by more limits than this are split, if no flip helps. */
const SPLIT_SAG = 1.25;
const FLIP_QUALITY = 0.3;
const SPLIT_QUALITY = 0.03;

const shift = new Float64Array(3);

/** Flips or splits the interface edges at these nodes that stray too far from their surface. */
export function reduceSag(mesh: Torus, nodes: number[]): void {
  const edges: { a: number; b: number; sag: number }[] = [];
  for (const node of nodes) {
    for (const { a, b, surface } of facetsAt(mesh, node)) {
      const sag = relativeSag(mesh, a, b, surface);
      if (sag > 1) {
        edges.push({ a, b, sag });
      }
    }
  }
  for (const { a, b, sag } of edges.sort((one, other) => other.sag - one.sag)) {
    const shell = shellOf(mesh, a, b);
    if (shell === undefined) {
      continue;
    }
    const floor = Math.min(FLIP_QUALITY, worstIn(mesh, shell));
    if (
      !tryRemoveEdge(mesh, shell, floor, (before) => 0.9 * Math.min(before, sag)) &&
      sag > SPLIT_SAG
    ) {
      trySplit(mesh, shell, Math.min(SPLIT_QUALITY, floor));
    }
  }
}

/** Splits an edge at its middle, moved onto its surfaces. Returns the node, unless that fails. */
export function trySplit(mesh: Torus, shell: Shell, floor: number): number | undefined {
  const node = splitBound(mesh, shell, 0.5);
  const constraints = mesh.constraints[node];
  if ((constraints & INTERFACE) === 0) {
    return node;
  }
  const isOnInterface = () => overshootOf(mesh, node) <= OVERSHOOT_LIMIT;
  if (
    projectNode(mesh, node, constraints, shift.fill(0)) &&
    tryShift(mesh, node, shift, floor, isOnInterface)
  ) {
    return node;
  }
  mergeNodes(mesh, node, shell.a);
  return undefined;
}
