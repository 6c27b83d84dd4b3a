import { EDGE_CORNERS } from '../mesh.js';
import { shellOf } from './adjacency.js';
import { splitEdge } from './edits.js';
import { NONE, type Torus } from './torus.js';

/** An element may be this much larger than wanted: halving makes it 1.26 times smaller. */
export const SIZE_TOLERANCE = 1.15;
const TIE = 1e-9;

interface Edge {
  a: number;
  b: number;
  length: number;
}

/** Sets each node's size, and halves elements until they are that small (Rivara 1997). */
export function refineToSizes(mesh: Torus, sizeOf: (node: number) => number): void {
  let sized = 0;
  while (sized < mesh.nodeCount) {
    for (; sized < mesh.nodeCount; sized++) {
      mesh.sizes[sized] = sizeOf(sized);
    }
    const edges: Edge[] = [];
    for (let tet = 0; tet < mesh.slotCount; tet++) {
      if (mesh.regions[tet] !== NONE && isTooLarge(mesh, tet)) {
        edges.push(longestEdge(mesh, tet));
      }
    }
    for (const edge of edges) {
      bisect(mesh, edge);
    }
  }
}

/** Twelve elements fill a brick of the lattice. */
function isTooLarge(mesh: Torus, tet: number): boolean {
  const [a, b, c, d] = mesh.corners.subarray(4 * tet, 4 * tet + 4);
  const size = Math.min(mesh.sizes[a], mesh.sizes[b], mesh.sizes[c], mesh.sizes[d]);
  let determinant = 0;
  for (let axis = 0; axis < 3; axis++) {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    const minor =
      mesh.span(a, c, next) * mesh.span(a, d, last) - mesh.span(a, c, last) * mesh.span(a, d, next);
    determinant += mesh.span(a, b, axis) * minor;
  }
  return 2 * determinant > (SIZE_TOLERANCE * size) ** 3;
}

/** Splits an edge, but first any longer edge of an element round it, which keeps shapes bounded. */
function bisect(mesh: Torus, edge: Edge): void {
  for (let shell = shellOf(mesh, edge.a, edge.b); shell; shell = shellOf(mesh, edge.a, edge.b)) {
    const longer = shell.tets
      .map((tet) => longestEdge(mesh, tet))
      .find((one) => precedes(one, edge));
    if (longer === undefined) {
      splitEdge(mesh, shell, 0.5);
    } else {
      bisect(mesh, longer);
    }
  }
}

function longestEdge(mesh: Torus, tet: number): Edge {
  let longest = { a: NONE, b: NONE, length: 0 };
  for (const [first, second] of EDGE_CORNERS) {
    const a = mesh.corners[4 * tet + first];
    const b = mesh.corners[4 * tet + second];
    const edge = { a, b, length: mesh.distance(a, b) };
    if (precedes(edge, longest)) {
      longest = edge;
    }
  }
  return longest;
}

/** Of equal edges the one between older nodes goes first, so a regular lattice stays regular. */
function precedes(edge: Edge, other: Edge): boolean {
  if (Math.abs(edge.length - other.length) > TIE * edge.length) {
    return edge.length > other.length;
  }
  return edge.a + edge.b < other.a + other.b;
}
