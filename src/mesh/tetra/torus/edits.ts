import { cornersAt, type Shell } from './adjacency.js';
import { BOX_FACES, MATRIX, NONE, type Torus } from './torus.js';

/**
 * Puts a node on an edge, a `share` of the way from a to b, and returns it. It has a's anchor,
 * lies on the box faces that the edge does, and belongs to the body that the edge touches.
 */
export function splitEdge(mesh: Torus, { a, b, ring, tets }: Shell, share: number): number {
  const node = mesh.addNode();
  for (let axis = 0; axis < 3; axis++) {
    const along = share * mesh.span(a, b, axis);
    const position = mesh.positions[3 * a + axis] + along;
    const wrapped = position < 0 ? position + mesh.sides[axis] : position;
    mesh.positions[3 * node + axis] = wrapped;
    mesh.anchors[3 * node + axis] = wrapped - mesh.offset(a, axis) - along;
  }
  mesh.sizes[node] = mesh.sizes[a] + share * (mesh.sizes[b] - mesh.sizes[a]);
  mesh.constraints[node] = mesh.constraints[a] & mesh.constraints[b] & BOX_FACES;
  for (let index = 0; index < tets.length; index++) {
    const region = mesh.regions[tets[index]];
    const next = ring[(index + 1) % ring.length];
    mesh.removeTet(tets[index]);
    mesh.addTet(a, node, ring[index], next, region);
    mesh.addTet(node, b, ring[index], next, region);
    if (region !== MATRIX) {
      mesh.owners[node] = mesh.owners[a];
    }
  }
  return node;
}

/** Removes a node by merging it into a neighbour. */
export function mergeNodes(mesh: Torus, gone: number, kept: number): void {
  for (const corner of cornersAt(mesh, gone)) {
    if (mesh.hasNode(corner >> 2, kept)) {
      mesh.removeTet(corner >> 2);
    } else {
      mesh.replaceCorner(corner, kept);
    }
  }
  flagAround(mesh, kept);
}

const before = new Float64Array(3);

/** Shifts a node, unless that leaves an element of a quality below `floor`, or is not accepted. */
export function tryShift(
  mesh: Torus,
  node: number,
  shift: Float64Array,
  floor: number,
  accept?: () => boolean,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    before[axis] = mesh.positions[3 * node + axis];
    mesh.positions[3 * node + axis] += shift[axis];
  }
  const isAccepted = accept === undefined || accept();
  if (isAccepted && refreshQualities(mesh, node) >= floor) {
    return true;
  }
  for (let axis = 0; axis < 3; axis++) {
    mesh.positions[3 * node + axis] = before[axis];
  }
  if (isAccepted) {
    refreshQualities(mesh, node);
  }
  return false;
}

/** Returns the least quality at the node. */
function refreshQualities(mesh: Torus, node: number): number {
  let worst = 1;
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = mesh.nextCorner[corner]) {
    const quality = mesh.qualityOf(corner >> 2);
    mesh.qualities[corner >> 2] = quality;
    worst = Math.min(worst, quality);
  }
  return worst;
}

/** Flags a node and its neighbours as changed. */
export function flagAround(mesh: Torus, node: number): void {
  const { corners, changed } = mesh;
  changed[node] = 1;
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = mesh.nextCorner[corner]) {
    changed[corners[corner ^ 1]] = 1;
    changed[corners[corner ^ 2]] = 1;
    changed[corners[corner ^ 3]] = 1;
  }
}
