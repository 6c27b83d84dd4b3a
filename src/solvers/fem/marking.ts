// Which edges to halve. An edge goes by the master of its middle node.

import { EDGE_CORNERS } from '../../mesh/tetra/mesh.js';
import { CORNERS, NODES } from './element.js';
import type { SolidMesh } from './model.js';

/** Edges much shorter than their element's longest are left whole, which evens out its shape. */
const LEAST_LENGTH_SHARE = 0.7;

/**
 * Marks the elements with the largest errors until they hold `share` of the sum (Dörfler 1996).
 * Returns the length of each edge to halve, and 0 for the others.
 */
export function markEdges(mesh: SolidMesh, errors: Float64Array, share: number): Float64Array {
  const lengths = edgeLengths(mesh);
  const marks = new Float64Array(lengths.length);
  const threshold = thresholdFor(errors, share);
  const longestEdges = mesh.regionOf.map((_, element) => {
    const edges = edgesOf(mesh, element);
    const longest = edges.reduce((best, edge) => (isLonger(lengths, edge, best) ? edge : best));
    for (const edge of errors[element] >= threshold ? edges : []) {
      if (lengths[edge] >= LEAST_LENGTH_SHARE * lengths[longest]) {
        marks[edge] = lengths[edge];
      }
    }
    return longest;
  });
  // An element that is cut at all is first cut across its longest edge, or it grows thin.
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    longestEdges.forEach((longest, element) => {
      if (marks[longest] === 0 && edgesOf(mesh, element).some((edge) => marks[edge] > 0)) {
        marks[longest] = lengths[longest];
        isGrowing = true;
      }
    });
  }
  return marks;
}

/** A strict order of all edges, so that the elements on both sides of a face cut it alike. */
export function isLonger(lengths: Float64Array, edge: number, other: number): boolean {
  return lengths[edge] > lengths[other] || (lengths[edge] === lengths[other] && edge > other);
}

function edgesOf({ masters, elements }: SolidMesh, element: number): number[] {
  return EDGE_CORNERS.map((_, edge) => masters[elements[NODES * element + CORNERS + edge]]);
}

function edgeLengths({ coordinates, masters, elements }: SolidMesh): Float64Array {
  const lengths = new Float64Array(masters.length);
  for (let first = 0; first < elements.length; first += NODES) {
    EDGE_CORNERS.forEach(([a, b], edge) => {
      let squares = 0;
      for (let axis = 0; axis < 3; axis++) {
        const from = coordinates[3 * elements[first + a] + axis];
        const to = coordinates[3 * elements[first + b] + axis];
        squares += (to - from) * (to - from);
      }
      lengths[masters[elements[first + CORNERS + edge]]] = Math.sqrt(squares);
    });
  }
  return lengths;
}

function thresholdFor(errors: Float64Array, share: number): number {
  const falling = errors.toSorted().reverse();
  let wanted = share * falling.reduce((sum, error) => sum + error, 0);
  for (const error of falling) {
    wanted -= error;
    if (wanted <= 0) {
      return error;
    }
  }
  return 0;
}
