// Flipping bits of a corner's number walks its element: c, c ^ 1, c ^ 2, c ^ 3 is a positive order.

import { NONE, type Torus } from './torus.js';

/** The elements round an edge from a to b. Element i is a, b, ring[i], ring[i + 1]. */
export interface Shell {
  a: number;
  b: number;
  ring: number[];
  tets: number[];
}

/** The corners at a node. */
export function cornersAt(mesh: Torus, node: number): number[] {
  const found: number[] = [];
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = mesh.nextCorner[corner]) {
    found.push(corner);
  }
  return found;
}

/** The nodes that share an element with this one; an element of `region`, if that is given. */
export function neighboursOf(mesh: Torus, node: number, region = NONE): number[] {
  const { corners, nextCorner, marks } = mesh;
  const found: number[] = [];
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = nextCorner[corner]) {
    if (region !== NONE && mesh.regions[corner >> 2] !== region) {
      continue;
    }
    for (let flip = 1; flip < 4; flip++) {
      const other = corners[corner ^ flip];
      if (marks[other] === 0) {
        marks[other] = 1;
        found.push(other);
      }
    }
  }
  for (const other of found) {
    marks[other] = 0;
  }
  return found;
}

/** The least quality of the elements at a node. */
export function worstAt(mesh: Torus, node: number): number {
  let worst = 1;
  for (let corner = mesh.firstCorner[node]; corner !== NONE; corner = mesh.nextCorner[corner]) {
    worst = Math.min(worst, mesh.qualities[corner >> 2]);
  }
  return worst;
}

/** The elements round an edge, in order; undefined if there is no such edge. */
export function shellOf(mesh: Torus, a: number, b: number): Shell | undefined {
  const { corners, nextCorner } = mesh;
  const ring: number[] = [];
  const tets: number[] = [];
  for (let corner = mesh.firstCorner[a]; corner !== NONE; corner = nextCorner[corner]) {
    const flip = flipTo(corners, corner, b);
    if (flip !== 0) {
      ring.push(corners[corner ^ (flip === 3 ? 1 : flip + 1)]);
      tets.push(corner >> 2);
    }
  }
  if (tets.length === 0) {
    return undefined;
  }
  for (let placed = 0; placed < tets.length - 2; placed++) {
    const at = 4 * tets[placed];
    const allFour = corners[at] ^ corners[at + 1] ^ corners[at + 2] ^ corners[at + 3];
    const next = ring.indexOf(allFour ^ a ^ b ^ ring[placed], placed + 1);
    swap(ring, placed + 1, next);
    swap(tets, placed + 1, next);
  }
  return { a, b, ring, tets };
}

/** The bits to flip in a corner to reach a node of the same element; 0 if it has no such node. */
function flipTo(corners: Int32Array, corner: number, node: number): number {
  if (corners[corner ^ 1] === node) {
    return 1;
  }
  if (corners[corner ^ 2] === node) {
    return 2;
  }
  return corners[corner ^ 3] === node ? 3 : 0;
}

function swap(list: number[], first: number, second: number): void {
  const kept = list[first];
  list[first] = list[second];
  list[second] = kept;
}

/** The corner that faces this one across the opposite face of its element. */
export function cornerAcross(mesh: Torus, corner: number): number {
  const { corners, nextCorner } = mesh;
  const a = corners[corner ^ 1];
  const b = corners[corner ^ 2];
  const c = corners[corner ^ 3];
  let other = mesh.firstCorner[a];
  while (
    other >> 2 === corner >> 2 ||
    !mesh.hasNode(other >> 2, b) ||
    !mesh.hasNode(other >> 2, c)
  ) {
    other = nextCorner[other];
  }
  let flip = 1;
  while (corners[other ^ flip] === b || corners[other ^ flip] === c) {
    flip++;
  }
  return other ^ flip;
}
