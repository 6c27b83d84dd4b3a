import { nodesPerElement, type TetraGrid } from '../mesh.js';
import { FACE_NODES } from './element.js';

export const UNMATCHED = -1;

/** Node `place` of face f & 3 of element f >> 2. */
export function faceNode(grid: TetraGrid, face: number, place: number): number {
  return grid.elements[nodesPerElement(grid) * (face >> 2) + FACE_NODES[face & 3][place]];
}

/**
 * For each face of each element, the one other face with the same nodes in reverse order,
 * periodic images counting as the same; UNMATCHED if there is not exactly one.
 */
export function matchFaces(grid: TetraGrid): Int32Array {
  const { masters } = grid;
  const faceCount = 4 * grid.phases.length;
  const latestAt = new Int32Array(masters.length).fill(UNMATCHED);
  const earlier = new Int32Array(faceCount);
  /** Where each face's lowest corner is, and the two corners that follow it. */
  const turns = new Uint8Array(faceCount);
  const seconds = new Int32Array(faceCount);
  const thirds = new Int32Array(faceCount);
  const partners = new Int32Array(faceCount).fill(UNMATCHED);
  const masterAt = (face: number, place: number) => masters[faceNode(grid, face, place)];
  const sharesMiddles = (face: number, other: number) =>
    grid.order === 1 ||
    [0, 1, 2].every(
      (side) =>
        masterAt(face, 3 + ((turns[face] + side) % 3)) ===
        masterAt(other, 3 + ((turns[other] + 2 - side) % 3)),
    );
  for (let face = 0; face < faceCount; face++) {
    const lowest = Math.min(masterAt(face, 0), masterAt(face, 1), masterAt(face, 2));
    while (masterAt(face, turns[face]) !== lowest) {
      turns[face]++;
    }
    seconds[face] = masterAt(face, (turns[face] + 1) % 3);
    thirds[face] = masterAt(face, (turns[face] + 2) % 3);
    let other = latestAt[lowest];
    while (
      other !== UNMATCHED &&
      (seconds[other] !== thirds[face] || thirds[other] !== seconds[face])
    ) {
      other = earlier[other];
    }
    if (other === UNMATCHED) {
      earlier[face] = latestAt[lowest];
      latestAt[lowest] = face;
    } else if (partners[other] === UNMATCHED && sharesMiddles(face, other)) {
      partners[other] = face;
      partners[face] = other;
    }
  }
  return partners;
}
