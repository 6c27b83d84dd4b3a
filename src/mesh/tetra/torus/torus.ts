import type { Vec3 } from '../../../math/vectors.js';
import type { Body } from '../shapes/body.js';
import { qualityOfSpans } from './quality.js';

export const NONE = -1;

/** Any face of the box (bits 0 to 2), an interface, or a surface of the node's body. */
export const BOX_FACES = 0b111;
export const INTERFACE = 0b1000;
export const FIRST_SURFACE = 0b10000;
export const SURFACES = -FIRST_SURFACE;

/** The region of the matrix. A body's coating and core have higher numbers, in that order. */
export const MATRIX = 0;

/** No element spans more of the box, so nearest images are right even across two edges. */
const MAX_SPAN = 0.33;

/**
 * An editable tetrahedral mesh of the periodic box, with one node for all its periodic images.
 * It has no boundary, so an edit is valid whenever the elements that it makes are positive.
 * The shortest side of the box is 1. Arrays are replaced as they grow: keep none across an edit.
 */
export class Torus {
  nodeCount = 0;
  /** x, y, z of each node, in [0, side). */
  positions = new Float64Array(0);
  /** For a node with an owner: the centre of the periodic image of the owner that it lies in. */
  anchors = new Float64Array(0);
  /** The lattice spacing wanted at each node. */
  sizes = new Float64Array(0);
  /** What each node lies on, and may only slide along. */
  constraints = new Int32Array(0);
  /** The index of the body that each node is in or on, or NONE. */
  owners = new Int32Array(0);
  /** 1 where an element at the node has changed since the flag was cleared. */
  changed = new Uint8Array(0);
  /** For searches to mark nodes with. All 0 between them. */
  marks = new Uint8Array(0);
  /** The corners at each node form a linked list. Corner c is corner c & 3 of element c >> 2. */
  firstCorner = new Int32Array(0);
  nextCorner = new Int32Array(0);
  private previousCorner = new Int32Array(0);

  /** Slots in use or vacant. */
  slotCount = 0;
  /** The node at each corner. */
  corners = new Int32Array(0);
  /** Each element's region; NONE in a vacant slot. */
  regions = new Int32Array(0);
  qualities = new Float64Array(0);
  /** The quality that each element had when no flip could improve it; 0 before that. */
  unflippableAt = new Float64Array(0);
  private readonly vacant: number[] = [];
  readonly sides: Float64Array;

  constructor(
    sides: Vec3,
    readonly bodies: readonly Body[],
  ) {
    this.sides = Float64Array.from(sides);
  }

  /** One component of the shortest way between two nodes. */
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
    this.owners[node] = NONE;
    this.firstCorner[node] = NONE;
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
    this.regions[tet] = NONE;
    this.vacant.push(tet);
  }

  /** Puts another node at one corner of an element. */
  replaceCorner(corner: number, node: number): void {
    this.unlink(corner);
    this.link(corner, node);
    this.qualities[corner >> 2] = this.qualityOf(corner >> 2);
  }

  reserveNodes(capacity: number): void {
    this.positions = filled(new Float64Array(3 * capacity), this.positions);
    this.anchors = filled(new Float64Array(3 * capacity), this.anchors);
    this.sizes = filled(new Float64Array(capacity), this.sizes);
    this.constraints = filled(new Int32Array(capacity), this.constraints);
    this.owners = filled(new Int32Array(capacity), this.owners);
    this.changed = filled(new Uint8Array(capacity), this.changed);
    this.marks = new Uint8Array(capacity);
    this.firstCorner = filled(new Int32Array(capacity), this.firstCorner);
  }

  reserveTets(capacity: number): void {
    this.corners = filled(new Int32Array(4 * capacity), this.corners);
    this.nextCorner = filled(new Int32Array(4 * capacity), this.nextCorner);
    this.previousCorner = filled(new Int32Array(4 * capacity), this.previousCorner);
    this.regions = filled(new Int32Array(capacity), this.regions);
    this.unflippableAt = filled(new Float64Array(capacity), this.unflippableAt);
    this.qualities = filled(new Float64Array(capacity), this.qualities);
  }

  private link(corner: number, node: number): void {
    const first = this.firstCorner[node];
    this.corners[corner] = node;
    this.nextCorner[corner] = first;
    this.previousCorner[corner] = NONE;
    if (first !== NONE) {
      this.previousCorner[first] = corner;
    }
    this.firstCorner[node] = corner;
    this.changed[node] = 1;
  }

  private unlink(corner: number): void {
    const next = this.nextCorner[corner];
    const previous = this.previousCorner[corner];
    if (previous === NONE) {
      this.firstCorner[this.corners[corner]] = next;
    } else {
      this.nextCorner[previous] = next;
    }
    if (next !== NONE) {
      this.previousCorner[next] = previous;
    }
  }
}

const spans = new Float64Array(9);

function filled<Values extends Float64Array | Int32Array | Uint8Array>(
  larger: Values,
  values: Values,
): Values {
  larger.set(values);
  return larger;
}
