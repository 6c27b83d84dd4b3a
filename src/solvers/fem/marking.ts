// Which edges to halve. An edge goes by the master of its middle node.

import { EDGE_CORNERS } from '../../mesh/tetra/mesh.js';
import { CORNERS, NODES } from './element.js';
import type { SolidMesh } from './model.js';

const EDGES = EDGE_CORNERS.length;

/**
 * Marks the longest edge of the elements with the largest errors, until those hold `share` of the
 * sum (Dörfler 1996). Returns the length of each edge to halve, and 0 for the others.
 */
export function markEdges(mesh: SolidMesh, errors: Float64Array, share: number): Float64Array {
  const lengths = edgeLengths(mesh);
  const marks = new Float64Array(lengths.length);
  const threshold = thresholdFor(errors, share);
  const longestEdges = mesh.regionOf.map((_, element) => longestEdge(mesh, element, lengths));
  // An element that is cut at all is first cut across its longest edge, or it grows thin.
  for (let isGrowing = true; isGrowing; ) {
    isGrowing = false;
    longestEdges.forEach((longest, element) => {
      if (marks[longest] === 0 && (errors[element] >= threshold || isCut(mesh, element, marks))) {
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

function edgeOf({ masters, elements }: SolidMesh, element: number, edge: number): number {
  return masters[elements[NODES * element + CORNERS + edge]];
}

function longestEdge(mesh: SolidMesh, element: number, lengths: Float64Array): number {
  let longest = edgeOf(mesh, element, 0);
  for (let edge = 1; edge < EDGES; edge++) {
    const candidate = edgeOf(mesh, element, edge);
    longest = isLonger(lengths, candidate, longest) ? candidate : longest;
  }
  return longest;
}

function isCut(mesh: SolidMesh, element: number, marks: Float64Array): boolean {
  for (let edge = 0; edge < EDGES; edge++) {
    if (marks[edgeOf(mesh, element, edge)] > 0) {
      return true;
    }
  }
  return false;
}

function edgeLengths({ size, coordinates, masters, elements }: SolidMesh): Float64Array {
  const lengths = new Float64Array(masters.length);
  for (let first = 0; first < elements.length; first += NODES) {
    EDGE_CORNERS.forEach(([a, b], edge) => {
      let squares = 0;
      for (let axis = 0; axis < 3; axis++) {
        const from = coordinates[3 * elements[first + a] + axis];
        const to = coordinates[3 * elements[first + b] + axis];
        squares += (to - from) * (to - from);
      }
      // Single precision makes equal edges equal, whatever the unit of length.
      lengths[masters[elements[first + CORNERS + edge]]] = Math.fround(
        Math.sqrt(squares) / size[0],
      );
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
