// Nested dissection (George 1973) of a plane mesh: halve the elements again and again, and
// eliminate each node in the smallest part that holds all its elements.

/** Which nodes each element couples. A node stands for a block of unknowns. */
export interface Connectivity {
  nodeCount: number;
  /** The distinct nodes of each element. */
  elements: ArrayLike<number>[];
  /** Where each element lies. */
  centres: (readonly [number, number])[];
}

/** A node of the assembly tree. */
export interface Front {
  /** The elements that enter here; a front has these or `children`. */
  elements: number[];
  children: Front[];
  /** In the order of their elimination. The first `pivotCount` are eliminated here. */
  nodes: Int32Array;
  pivotCount: number;
}

const LEAF_ELEMENTS = 8;
/** The normals of the cuts that are tried. None lies along an axis, where centres would tie. */
const CUT_NORMALS = [0, 1, 2, 3].map((eighth) => (eighth * Math.PI) / 4 + 1e-4);

/** The assembly tree. The `fixed` node is never eliminated, and so is held at zero. */
export function dissect(connectivity: Connectivity, fixed: number): Front {
  const { elements, centres } = connectivity;
  const orders = CUT_NORMALS.map((angle) => {
    const heights = centres.map(([y, z]) => y * Math.cos(angle) + z * Math.sin(angle));
    return elements.map((_, element) => element).sort((a, b) => heights[a] - heights[b]);
  });
  const root = new Bisection(connectivity).split(orders);
  sortByRank(root, rankNodes(root, connectivity, fixed));
  return root;
}

/** Recursive coordinate bisection: of the cuts tried, it takes that with the smallest separator. */
class Bisection {
  private readonly nodeMarks: Int32Array;
  private readonly elementMarks: Int32Array;
  private mark = 0;

  constructor(private readonly connectivity: Connectivity) {
    this.nodeMarks = new Int32Array(connectivity.nodeCount);
    this.elementMarks = new Int32Array(connectivity.elements.length);
  }

  /** `orders` lists the same elements along each cut's normal. */
  split(orders: number[][]): Front {
    const front: Front = { elements: [], children: [], nodes: new Int32Array(), pivotCount: 0 };
    if (orders[0].length <= LEAF_ELEMENTS) {
      return { ...front, elements: orders[0] };
    }
    const half = orders[0].length >> 1;
    const costs = orders.map((order) => this.separatorSize(order, half));
    const best = orders[costs.indexOf(Math.min(...costs))];
    const mark = ++this.mark;
    for (const element of best.slice(0, half)) {
      this.elementMarks[element] = mark;
    }
    const halves = [true, false].map((isFirst) =>
      orders.map((order) => order.filter((at) => (this.elementMarks[at] === mark) === isFirst)),
    );
    return { ...front, children: halves.map((part) => this.split(part)) };
  }

  private separatorSize(order: number[], half: number): number {
    const mark = ++this.mark;
    let shared = 0;
    for (let place = 0; place < order.length; place++) {
      const nodes = this.connectivity.elements[order[place]];
      for (let index = 0; index < nodes.length; index++) {
        const node = nodes[index];
        if (place < half) {
          this.nodeMarks[node] = mark;
        } else if (this.nodeMarks[node] === mark) {
          this.nodeMarks[node] = 0;
          shared++;
        }
      }
    }
    return shared;
  }
}

/** Fills in the nodes of each front, from the leaves up, and ranks them as they are eliminated. */
function rankNodes(root: Front, { nodeCount, elements }: Connectivity, fixed: number): Int32Array {
  const uses = new Int32Array(nodeCount);
  for (const nodes of elements) {
    for (let index = 0; index < nodes.length; index++) {
      uses[nodes[index]]++;
    }
  }
  uses[fixed]++;
  const ranks = new Int32Array(nodeCount).fill(nodeCount);
  let nextRank = 0;

  /** Returns the nodes left over, each with how many of its elements lie within the front. */
  function visit(front: Front): Map<number, number> {
    const seen = new Map<number, number>();
    const count = (times: number, node: number) => seen.set(node, (seen.get(node) ?? 0) + times);
    for (const nodes of front.elements.map((element) => elements[element])) {
      for (let index = 0; index < nodes.length; index++) {
        count(1, nodes[index]);
      }
    }
    for (const child of front.children) {
      visit(child).forEach(count);
    }
    front.nodes = Int32Array.from(seen.keys());
    for (const node of front.nodes.filter((node) => seen.get(node) === uses[node])) {
      ranks[node] = nextRank++;
      front.pivotCount++;
      seen.delete(node);
    }
    return seen;
  }

  visit(root);
  return ranks;
}

/** One order in all fronts keeps a child's upper triangle within its parent's. */
function sortByRank(front: Front, ranks: Int32Array): void {
  front.nodes.sort((a, b) => ranks[a] - ranks[b]);
  for (const child of front.children) {
    sortByRank(child, ranks);
  }
}
