// Halves edges of a mesh of curved elements. The halves fill their parent exactly, so the finer
// mesh is valid if the coarser was, and can take every displacement that the coarser could.

import { sum } from '#numerics/math/scalars';
import { EDGE_CORNERS } from '#numerics/mesh/tetra/topology';
import { CORNERS, midsideNode, NO_BORDER, NODES, type SolidMesh } from '../element.js';

/** A new node's value as a sum over earlier nodes. */
interface Stencil {
  nodes: number[];
  weights: number[];
}

/** The quadratic shape functions a quarter of the way along an edge: near end, far end, middle. */
const ALONG_EDGE = [3 / 8, -1 / 8, 3 / 4];
/** And halfway from an edge's middle to a third corner: ends, middle, the two other middles. */
const ACROSS_FACE = [-1 / 8, -1 / 8, 1 / 4, 1 / 2, 1 / 2];

/** Makes the key of a pair of nodes. */
const NODE_LIMIT = 2 ** 26;

export class Bisection {
  readonly mesh: SolidMesh;
  private readonly masters: number[];
  private readonly elements: number[] = [];
  private readonly beyond: number[] = [];
  private readonly stencils: Stencil[] = [];
  private readonly nodeByEnds = new Map<number, number>();
  private readonly masterByEnds = new Map<number, number>();

  /** `marks` is from `markEdges`. */
  constructor(
    coarse: SolidMesh,
    private readonly marks: Float64Array,
  ) {
    this.masters = Array.from(coarse.masters);
    const regionOf: number[] = [];
    coarse.regionOf.forEach((region, element) => {
      this.cut(rowOf(coarse.elements, element, NODES), rowOf(coarse.beyond, element, CORNERS));
      while (NODES * regionOf.length < this.elements.length) {
        regionOf.push(region);
      }
    });
    this.mesh = {
      size: coarse.size,
      coordinates: this.interpolate(coarse.coordinates),
      masters: Int32Array.from(this.masters),
      elements: Int32Array.from(this.elements),
      regionOf: Int32Array.from(regionOf),
      beyond: Int32Array.from(this.beyond),
    };
  }

  /** Extends values at the coarse mesh's nodes to all the nodes. */
  interpolate(coarse: Float64Array): Float64Array {
    const coarseCount = this.marks.length;
    const width = coarse.length / coarseCount;
    const values = new Float64Array(width * this.masters.length);
    values.set(coarse);
    this.stencils.forEach(({ nodes, weights }, added) => {
      const start = width * (coarseCount + added);
      nodes.forEach((node, term) => {
        for (let at = 0; at < width; at++) {
          values[start + at] += weights[term] * values[width * node + at];
        }
      });
    });
    return values;
  }

  private cut(nodes: number[], beyond: number[]): void {
    const edge = this.longestMarkedEdge(nodes);
    if (edge === undefined) {
      this.elements.push(...nodes);
      this.beyond.push(...beyond);
      return;
    }
    const [a, b] = EDGE_CORNERS[edge];
    // The new face between the halves lies opposite the corner that each keeps.
    this.cut(this.half(nodes, a, b), beyond.with(a, NO_BORDER));
    this.cut(this.half(nodes, b, a), beyond.with(b, NO_BORDER));
  }

  private longestMarkedEdge(nodes: number[]): number | undefined {
    const masterOf = (edge: number) => this.masters[nodes[CORNERS + edge]];
    let longest: number | undefined;
    for (let edge = 0; edge < EDGE_CORNERS.length; edge++) {
      const master = masterOf(edge);
      const isMarked = master < this.marks.length && this.marks[master] > 0;
      if (isMarked && (longest === undefined || isLonger(this.marks, master, masterOf(longest)))) {
        longest = edge;
      }
    }
    return longest;
  }

  /** The half at corner `kept`: corner `moved` slides to the middle of the edge between them. */
  private half(nodes: number[], kept: number, moved: number): number[] {
    const middle = nodes[midsideNode(kept, moved)];
    const edge = [nodes[kept], nodes[moved], middle];
    const half = nodes.with(moved, middle);
    for (let other = 0; other < CORNERS; other++) {
      if (other !== moved) {
        const sides = [nodes[midsideNode(kept, other)], nodes[midsideNode(moved, other)]];
        const stencil =
          other === kept
            ? { nodes: edge, weights: ALONG_EDGE }
            : { nodes: [...edge, ...sides], weights: ACROSS_FACE };
        half[midsideNode(moved, other)] = this.nodeBetween(middle, nodes[other], stencil);
      }
    }
    return half;
  }

  private nodeBetween(first: number, second: number, stencil: Stencil): number {
    const key = pairKey(first, second);
    let node = this.nodeByEnds.get(key);
    if (node === undefined) {
      node = this.masters.length;
      this.nodeByEnds.set(key, node);
      this.stencils.push(stencil);
      // Edges are shorter than half the box, so their ends' masters tell periodic images apart.
      const periodicKey = pairKey(this.masters[first], this.masters[second]);
      const master = this.masterByEnds.get(periodicKey) ?? node;
      this.masterByEnds.set(periodicKey, master);
      this.masters.push(master);
    }
    return node;
  }
}

function rowOf(table: Int32Array, row: number, width: number): number[] {
  const values: number[] = [];
  for (let at = width * row; at < width * (row + 1); at++) {
    values.push(table[at]);
  }
  return values;
}

function pairKey(first: number, second: number): number {
  return Math.min(first, second) * NODE_LIMIT + Math.max(first, second);
}

const EDGES = EDGE_CORNERS.length;

/**
 * Marks the longest edge of the elements with the largest errors, until those hold `share` of the
 * sum (Dörfler 1996). Returns, by the master of its midside node, the length of each edge to halve,
 * and 0 for the others.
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
function isLonger(lengths: Float64Array, edge: number, other: number): boolean {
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
  let wanted = share * sum(falling);
  for (const error of falling) {
    wanted -= error;
    if (wanted <= 0) {
      return error;
    }
  }
  return 0;
}
