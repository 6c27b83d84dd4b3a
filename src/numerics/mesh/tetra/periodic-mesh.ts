// The mesh while it is being made: its arrays, its quality measure, the walks over its adjacency,
// and the edits that all others are made of.
//
// A corner is one node of one element: corner c is number c & 3 of element c >> 2. XOR walks the
// element from any of them: c, c ^ 1, c ^ 2, c ^ 3 is positively oriented.

import { grown } from '#numerics/math/collections';
import type { Vec3 } from '#numerics/math/vectors';
import { BOX_FACES, MATRIX, type MeshParticle } from './particles.js';

/** No node, corner, element or owner. */
export const NIL = -1;
/** No element spans more of the box, so nearest images are right even across two edges. */
const MAX_SPAN = 0.33;

/** Scales the quality of a regular element to 1. */
const QUALITY_SCALE = Math.sqrt(432);
/** Only elements this poor can have a circumradius that matters. */
const POOR_QUALITY = 0.3;
/** Gives a shape factor of 0.01 that quality. */
const SHAPE_FACTOR_WEIGHT = 3;

const spans = new Float64Array(9);
const oldPosition = new Float64Array(3);

/** The elements round the edge from a to b. Element i is a, b, ring[i], ring[i + 1]. */
export interface Shell {
  a: number;
  b: number;
  ring: number[];
  tets: number[];
}

/**
 * An editable tetrahedral mesh of the periodic box, with one node for all its periodic images.
 * It has no boundary, so an edit is valid whenever the elements that it makes are positive.
 * The shortest side of the box is 1. Arrays are replaced as they grow: keep none across an edit.
 */
export class PeriodicMesh {
  nodeCount = 0;
  /** x, y, z of each node, in [0, side). */
  positions = new Float64Array(0);
  /** For a node with an owner: the centre of the periodic image of the owner that it lies in. */
  anchors = new Float64Array(0);
  /** The lattice spacing wanted at each node. */
  sizes = new Float64Array(0);
  /** The bits of the box faces and surfaces that each node lies on, and may only slide along. */
  constraints = new Int32Array(0);
  /** The index of the particle that each node is in or on, or NIL. */
  owners = new Int32Array(0);
  /** 1 where an element at the node has changed since the flag was cleared. */
  changed = new Uint8Array(0);
  /** For searches to mark nodes with. All 0 between them. */
  marks = new Uint8Array(0);
  /** The corners at each node form a doubly linked list. */
  firstCorner = new Int32Array(0);
  nextCorner = new Int32Array(0);
  private previousCorner = new Int32Array(0);

  /** The number of element slots, in use or vacant. */
  slotCount = 0;
  /** The node at each corner. */
  corners = new Int32Array(0);
  /** Each element's region; NIL in a vacant slot. */
  regions = new Int32Array(0);
  qualities = new Float64Array(0);
  /** The quality that each element had when no flip could improve it; 0 before that. */
  unflippableAt = new Float64Array(0);
  private readonly vacant: number[] = [];
  readonly sides: Float64Array;

  constructor(
    sides: Vec3,
    readonly particles: readonly MeshParticle[],
  ) {
    this.sides = Float64Array.from(sides);
  }

  /** One component of the vector from a node to the nearest periodic image of another. */
  span(from: number, to: number, axis: number): number {
    const side = this.sides[axis];
    const difference = this.positions[3 * to + axis] - this.positions[3 * from + axis];
    if (Math.abs(difference) <= 0.5 * side) {
      return difference;
    }
    return difference > 0 ? difference - side : difference + side;
  }

  distance(from: number, to: number): number {
    const x = this.span(from, to, 0);
    const y = this.span(from, to, 1);
    const z = this.span(from, to, 2);
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** One component of a node's position relative to its anchor. */
  offset(node: number, axis: number): number {
    return this.positions[3 * node + axis] - this.anchors[3 * node + axis];
  }

  /** 1 for a regular element, 0 for a flat one, and negative for one that is not allowed. */
  quality(a: number, b: number, c: number, d: number): number {
    let squares = 0;
    for (let axis = 0; axis < 3; axis++) {
      const u = this.span(a, b, axis);
      const v = this.span(a, c, axis);
      const w = this.span(a, d, axis);
      const axisSquares = 4 * (u * u + v * v + w * w) - (u + v + w) * (u + v + w);
      if (axisSquares > MAX_SPAN * MAX_SPAN && this.spansTooFar(u, v, w, axis)) {
        return -1;
      }
      squares += axisSquares;
      spans[axis] = u;
      spans[3 + axis] = v;
      spans[6 + axis] = w;
    }
    return qualityOfSpans(spans, squares);
  }

  private spansTooFar(u: number, v: number, w: number, axis: number): boolean {
    return Math.max(0, u, v, w) - Math.min(0, u, v, w) > MAX_SPAN * this.sides[axis];
  }

  qualityOf(tet: number): number {
    const { corners } = this;
    const at = 4 * tet;
    return this.quality(corners[at], corners[at + 1], corners[at + 2], corners[at + 3]);
  }

  hasNode(tet: number, node: number): boolean {
    const { corners } = this;
    const at = 4 * tet;
    return (
      corners[at] === node ||
      corners[at + 1] === node ||
      corners[at + 2] === node ||
      corners[at + 3] === node
    );
  }

  /** Adds a free node at the origin. */
  addNode(): number {
    if (this.nodeCount === this.sizes.length) {
      this.reserveNodes(2 * this.nodeCount + 64);
    }
    const node = this.nodeCount++;
    this.owners[node] = NIL;
    this.firstCorner[node] = NIL;
    return node;
  }

  addTet(a: number, b: number, c: number, d: number, region: number): void {
    if (this.vacant.length === 0 && this.slotCount === this.regions.length) {
      this.reserveTets(2 * this.slotCount + 64);
    }
    const tet = this.vacant.pop() ?? this.slotCount++;
    this.link(4 * tet, a);
    this.link(4 * tet + 1, b);
    this.link(4 * tet + 2, c);
    this.link(4 * tet + 3, d);
    this.regions[tet] = region;
    this.unflippableAt[tet] = 0;
    this.qualities[tet] = this.quality(a, b, c, d);
  }

  removeTet(tet: number): void {
    for (let corner = 4 * tet; corner < 4 * tet + 4; corner++) {
      this.unlink(corner);
    }
    this.regions[tet] = NIL;
    this.vacant.push(tet);
  }

  /** Puts another node at one corner of an element. */
  replaceCorner(corner: number, node: number): void {
    this.unlink(corner);
    this.link(corner, node);
    this.qualities[corner >> 2] = this.qualityOf(corner >> 2);
  }

  reserveNodes(capacity: number): void {
    this.positions = grown(this.positions, 3 * capacity);
    this.anchors = grown(this.anchors, 3 * capacity);
    this.sizes = grown(this.sizes, capacity);
    this.constraints = grown(this.constraints, capacity);
    this.owners = grown(this.owners, capacity);
    this.changed = grown(this.changed, capacity);
    this.marks = new Uint8Array(capacity);
    this.firstCorner = grown(this.firstCorner, capacity);
  }

  reserveTets(capacity: number): void {
    this.corners = grown(this.corners, 4 * capacity);
    this.nextCorner = grown(this.nextCorner, 4 * capacity);
    this.previousCorner = grown(this.previousCorner, 4 * capacity);
    this.regions = grown(this.regions, capacity);
    this.unflippableAt = grown(this.unflippableAt, capacity);
    this.qualities = grown(this.qualities, capacity);
  }

  private link(corner: number, node: number): void {
    const first = this.firstCorner[node];
    this.corners[corner] = node;
    this.nextCorner[corner] = first;
    this.previousCorner[corner] = NIL;
    if (first !== NIL) {
      this.previousCorner[first] = corner;
    }
    this.firstCorner[node] = corner;
    this.changed[node] = 1;
  }

  private unlink(corner: number): void {
    const next = this.nextCorner[corner];
    const previous = this.previousCorner[corner];
    if (previous === NIL) {
      this.firstCorner[this.corners[corner]] = next;
    } else {
      this.nextCorner[previous] = next;
    }
    if (next !== NIL) {
      this.previousCorner[next] = previous;
    }
  }
}

/**
 * The volume-length ratio: the signed volume over that of the regular tetrahedron with the same
 * root-mean-square edge, from the three edges at one corner and the sum of all six squared. It does
 * not tell a harmless wedge from a cap with an angle near 180°, so the quality of a poor element is
 * limited by its shape factor as well.
 */
function qualityOfSpans(spans: Float64Array, squares: number): number {
  const determinant =
    spans[0] * (spans[4] * spans[8] - spans[5] * spans[7]) +
    spans[1] * (spans[5] * spans[6] - spans[3] * spans[8]) +
    spans[2] * (spans[3] * spans[7] - spans[4] * spans[6]);
  const ratio = (QUALITY_SCALE * determinant) / (squares * Math.sqrt(squares));
  if (ratio <= 0 || ratio >= POOR_QUALITY) {
    return ratio;
  }
  return Math.min(ratio, SHAPE_FACTOR_WEIGHT * Math.sqrt(shapeFactor(spans, determinant)));
}

/** The volume over that of the regular tetrahedron with the same circumradius. */
function shapeFactor(spans: Float64Array, determinant: number): number {
  let radiusSquared = 0;
  for (let axis = 0; axis < 3; axis++) {
    const next = (axis + 1) % 3;
    const last = (axis + 2) % 3;
    let centre = 0;
    for (let u = 0; u < 9; u += 3) {
      const v = (u + 3) % 9;
      const w = (u + 6) % 9;
      const lengthSquared = spans[u] ** 2 + spans[u + 1] ** 2 + spans[u + 2] ** 2;
      const area = spans[v + next] * spans[w + last] - spans[v + last] * spans[w + next];
      centre += (lengthSquared * area) / (2 * determinant);
    }
    radiusSquared += centre * centre;
  }
  return ((3 * Math.sqrt(3)) / 16) * (determinant / (radiusSquared * Math.sqrt(radiusSquared)));
}

export function cornersAt(mesh: PeriodicMesh, node: number): number[] {
  const found: number[] = [];
  for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = mesh.nextCorner[corner]) {
    found.push(corner);
  }
  return found;
}

/** The nodes that share an element with this one; an element of `region`, if that is given. */
export function neighboursOf(mesh: PeriodicMesh, node: number, region = NIL): number[] {
  const { corners, nextCorner, marks } = mesh;
  const found: number[] = [];
  for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = nextCorner[corner]) {
    if (region !== NIL && mesh.regions[corner >> 2] !== region) {
      continue;
    }
    for (let mask = 1; mask < 4; mask++) {
      const other = corners[corner ^ mask];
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

export function minQualityAt(mesh: PeriodicMesh, node: number): number {
  let worst = 1;
  for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = mesh.nextCorner[corner]) {
    worst = Math.min(worst, mesh.qualities[corner >> 2]);
  }
  return worst;
}

export function minQualityIn(mesh: PeriodicMesh, { tets }: Shell): number {
  let worst = 1;
  for (const tet of tets) {
    worst = Math.min(worst, mesh.qualities[tet]);
  }
  return worst;
}

/** The elements round an edge, in order; undefined if there is no such edge. */
export function shellOf(mesh: PeriodicMesh, a: number, b: number): Shell | undefined {
  const { corners, nextCorner } = mesh;
  const ring: number[] = [];
  const tets: number[] = [];
  for (let corner = mesh.firstCorner[a]; corner !== NIL; corner = nextCorner[corner]) {
    const mask = maskTo(corners, corner, b);
    if (mask !== 0) {
      ring.push(corners[corner ^ (mask === 3 ? 1 : mask + 1)]);
      tets.push(corner >> 2);
    }
  }
  if (tets.length === 0) {
    return undefined;
  }
  // Sort the ring: XOR with an element's three known nodes leaves its fourth, the next in the ring.
  for (let placed = 0; placed < tets.length - 2; placed++) {
    const at = 4 * tets[placed];
    const allFour = corners[at] ^ corners[at + 1] ^ corners[at + 2] ^ corners[at + 3];
    const next = ring.indexOf(allFour ^ a ^ b ^ ring[placed], placed + 1);
    swap(ring, placed + 1, next);
    swap(tets, placed + 1, next);
  }
  return { a, b, ring, tets };
}

/** What to XOR a corner with to reach a node of the same element; 0 if it has no such node. */
function maskTo(corners: Int32Array, corner: number, node: number): number {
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
export function cornerAcross(mesh: PeriodicMesh, corner: number): number {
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
  let mask = 1;
  while (corners[other ^ mask] === b || corners[other ^ mask] === c) {
    mask++;
  }
  return other ^ mask;
}

/**
 * Puts a node on an edge, a `share` of the way from a to b, and returns it. It has a's anchor,
 * lies on the box faces that the edge does, and belongs to the particle that the edge touches.
 */
export function splitEdge(mesh: PeriodicMesh, { a, b, ring, tets }: Shell, share: number): number {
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

/** Edge collapse: removes a node by merging it into a neighbour. It checks nothing. */
export function mergeNodes(mesh: PeriodicMesh, gone: number, kept: number): void {
  for (const corner of cornersAt(mesh, gone)) {
    if (mesh.hasNode(corner >> 2, kept)) {
      mesh.removeTet(corner >> 2);
    } else {
      mesh.replaceCorner(corner, kept);
    }
  }
  markChanged(mesh, kept);
}

/** Moves a node, unless that leaves an element below `minQuality`, or is not accepted. */
export function tryMoveNode(
  mesh: PeriodicMesh,
  node: number,
  shift: Float64Array,
  minQuality: number,
  accept?: () => boolean,
): boolean {
  for (let axis = 0; axis < 3; axis++) {
    oldPosition[axis] = mesh.positions[3 * node + axis];
    mesh.positions[3 * node + axis] += shift[axis];
  }
  const isAccepted = accept === undefined || accept();
  if (isAccepted && refreshQualities(mesh, node) >= minQuality) {
    return true;
  }
  for (let axis = 0; axis < 3; axis++) {
    mesh.positions[3 * node + axis] = oldPosition[axis];
  }
  if (isAccepted) {
    refreshQualities(mesh, node);
  }
  return false;
}

/** Returns the least quality at the node. */
function refreshQualities(mesh: PeriodicMesh, node: number): number {
  let worst = 1;
  for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = mesh.nextCorner[corner]) {
    const quality = mesh.qualityOf(corner >> 2);
    mesh.qualities[corner >> 2] = quality;
    worst = Math.min(worst, quality);
  }
  return worst;
}

/** Flags a node and its neighbours as changed. */
export function markChanged(mesh: PeriodicMesh, node: number): void {
  const { corners, changed } = mesh;
  changed[node] = 1;
  for (let corner = mesh.firstCorner[node]; corner !== NIL; corner = mesh.nextCorner[corner]) {
    changed[corners[corner ^ 1]] = 1;
    changed[corners[corner ^ 2]] = 1;
    changed[corners[corner ^ 3]] = 1;
  }
}
