import { JACOBIAN_TERMS, jacobianTerms, NODE_BETWEEN, straightJacobian } from '../jacobian.js';
import { EDGE_CORNERS } from '../mesh.js';
import { NONE, type Torus } from '../torus/torus.js';

const nodes = new Float64Array(30);

/** The edges of a finished mesh, and how each is bent. */
export class Edges {
  /** The two nodes of each edge. */
  readonly ends: number[] = [];
  /** The six edges of each element, in the order of EDGE_CORNERS. */
  readonly ofTet: Int32Array;
  /** The way from each edge's midpoint to its mid-edge node. */
  readonly bends: Float64Array;
  readonly count: number;

  constructor(readonly mesh: Torus) {
    const { corners, nextCorner } = mesh;
    this.ofTet = new Int32Array(6 * mesh.slotCount);
    const latestEdgeTo = new Int32Array(mesh.nodeCount).fill(NONE);
    for (let a = 0; a < mesh.nodeCount; a++) {
      const firstOfNode = this.ends.length / 2;
      for (let corner = mesh.firstCorner[a]; corner !== NONE; corner = nextCorner[corner]) {
        for (let flip = 1; flip < 4; flip++) {
          const b = corners[corner ^ flip];
          if (b < a) {
            continue;
          }
          if (latestEdgeTo[b] < firstOfNode) {
            latestEdgeTo[b] = this.ends.length / 2;
            this.ends.push(a, b);
          }
          const place = NODE_BETWEEN[4 * (corner & 3) + ((corner ^ flip) & 3)] - 4;
          this.ofTet[6 * (corner >> 2) + place] = latestEdgeTo[b];
        }
      }
    }
    this.count = this.ends.length / 2;
    this.bends = new Float64Array(3 * this.count);
  }

  /** Writes the Bernstein coefficients of an element's Jacobian, over the straight element's. */
  relativeJacobian(tet: number, terms: Float64Array): void {
    const { mesh, bends, ofTet } = this;
    for (let axis = 0; axis < 3; axis++) {
      for (let corner = 1; corner < 4; corner++) {
        nodes[3 * corner + axis] = mesh.span(
          mesh.corners[4 * tet],
          mesh.corners[4 * tet + corner],
          axis,
        );
      }
      for (let place = 0; place < 6; place++) {
        const ends = EDGE_CORNERS[place];
        const middle = (nodes[3 * ends[0] + axis] + nodes[3 * ends[1] + axis]) / 2;
        nodes[3 * (4 + place) + axis] = middle + bends[3 * ofTet[6 * tet + place] + axis];
      }
    }
    jacobianTerms(nodes, terms);
    const straight = straightJacobian(nodes);
    for (let term = 0; term < JACOBIAN_TERMS; term++) {
      terms[term] /= straight;
    }
  }

  tetsAround(edge: number): number[] {
    const { mesh, ends } = this;
    const tets: number[] = [];
    for (
      let corner = mesh.firstCorner[ends[2 * edge]];
      corner !== NONE;
      corner = mesh.nextCorner[corner]
    ) {
      if (mesh.hasNode(corner >> 2, ends[2 * edge + 1])) {
        tets.push(corner >> 2);
      }
    }
    return tets;
  }
}
