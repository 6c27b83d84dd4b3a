// Halves edges of a mesh of curved elements. The halves fill their parent exactly, so the finer
// mesh is valid if the coarser was, and can take every displacement that the coarser could.

import { EDGE_CORNERS } from '../../mesh/tetra/mesh.js';
import { NO_BORDER } from './borders.js';
import { between, CORNERS, NODES } from './element.js';
import { isLonger } from './marking.js';
import type { SolidMesh } from './model.js';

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
    const middle = nodes[between(kept, moved)];
    const edge = [nodes[kept], nodes[moved], middle];
    const half = nodes.with(moved, middle);
    for (let other = 0; other < CORNERS; other++) {
      if (other !== moved) {
        const sides = [nodes[between(kept, other)], nodes[between(moved, other)]];
        const stencil =
          other === kept
            ? { nodes: edge, weights: ALONG_EDGE }
            : { nodes: [...edge, ...sides], weights: ACROSS_FACE };
        half[between(moved, other)] = this.nodeBetween(middle, nodes[other], stencil);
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
