// The background mesh that the particles are cut into: a body-centred cubic lattice, graded to a
// size field by longest-edge bisection.

import { product, type Vec3 } from '#numerics/math/vectors';
import { MATRIX, type MeshParticle, type ParticleBins, type Surface } from './particles.js';
import { NIL, type PeriodicMesh, shellOf, splitEdge } from './periodic-mesh.js';
import { EDGE_CORNERS } from './topology.js';

export const TETS_PER_BRICK = 12;
/** Sizes grow by this much per unit distance from a surface. */
export const GRADING = 0.7;
/** The lattice is refined at a surface only if that wants elements this many times smaller. */
export const NEGLIGIBLE_REFINEMENT = 1.3;
/** An element may be this much larger than wanted: bisection makes it 1.26 times smaller. */
export const SIZE_TOLERANCE = 1.15;
/** In a gap below this many radii, sizes go as √gap, like the width of the strained zone. */
const WIDE_GAP = 0.4;
/** Lengths within this share of each other are equal. */
const TIE_TOLERANCE = 1e-9;

/** The corners of a brick's face, in turn, along the two axes that follow its normal. */
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

interface Edge {
  a: number;
  b: number;
  length: number;
}

/** Fills an empty mesh with the lattice, of which no element crosses a box face. */
export function buildLattice(mesh: PeriodicMesh, bricks: Vec3): void {
  const count = product(bricks);
  const cornerAt = (place: number[]) =>
    (place[0] % bricks[0]) +
    bricks[0] * ((place[1] % bricks[1]) + bricks[1] * (place[2] % bricks[2]));
  const placeOf = (brick: number) => [
    brick % bricks[0],
    Math.floor(brick / bricks[0]) % bricks[1],
    Math.floor(brick / (bricks[0] * bricks[1])),
  ];
  mesh.reserveNodes(4 * count);
  mesh.reserveTets(20 * count);
  // The nodes: every brick's first corner, then every brick's centre.
  for (const inset of [0, 0.5]) {
    for (let brick = 0; brick < count; brick++) {
      const node = mesh.addNode();
      placeOf(brick).forEach((step, axis) => {
        mesh.positions[3 * node + axis] = ((step + inset) / bricks[axis]) * mesh.sides[axis];
        mesh.constraints[node] |= step + inset === 0 ? 1 << axis : 0;
      });
    }
  }
  // Four elements surround the edge between the centres of two neighbouring bricks.
  for (let brick = 0; brick < count; brick++) {
    for (let axis = 0; axis < 3; axis++) {
      const beyond = placeOf(brick);
      beyond[axis]++;
      const face = SQUARE.map(([first, second]) => {
        const place = beyond.slice();
        place[(axis + 1) % 3] += first;
        place[(axis + 2) % 3] += second;
        return cornerAt(place);
      });
      const [centre, nextCentre] = [count + brick, count + cornerAt(beyond)];
      for (let side = 0; side < 4; side++) {
        mesh.addTet(centre, nextCentre, face[side], face[(side + 1) % 4], MATRIX);
      }
      if (beyond[axis] === bricks[axis]) {
        splitAtBoxFace(mesh, centre, nextCentre, axis);
      }
    }
  }
}

function splitAtBoxFace(mesh: PeriodicMesh, a: number, b: number, axis: number): void {
  const shell = shellOf(mesh, a, b);
  if (shell !== undefined) {
    const node = splitEdge(mesh, shell, 0.5);
    mesh.positions[3 * node + axis] = 0;
    mesh.constraints[node] = 1 << axis;
  }
}

/** The lattice spacing wanted at each point of the box. */
export class SizeField {
  constructor(
    private readonly bins: ParticleBins,
    private readonly spacing: number,
    private readonly gapRefinement: number,
  ) {}

  at(positions: Float64Array, node: number): number {
    const x = positions[3 * node];
    const y = positions[3 * node + 1];
    const z = positions[3 * node + 2];
    let size = this.spacing;
    let nearest: MeshParticle | undefined;
    let least = Infinity;
    let secondLeast = Infinity;
    for (const { particle, centre } of this.bins.near(x, y, z)) {
      const u = x - centre[0];
      const v = y - centre[1];
      const w = z - centre[2];
      const toHull = particle.hullDistance(u, v, w);
      for (const surface of particle.surfaces) {
        if (NEGLIGIBLE_REFINEMENT * surface.size < this.spacing) {
          const distance = Math.max(toHull, distanceTo(surface, u, v, w));
          size = Math.min(size, surface.size + GRADING * distance);
        }
      }
      secondLeast = Math.min(secondLeast, Math.max(least, Math.abs(toHull)));
      if (Math.abs(toHull) < least) {
        least = Math.abs(toHull);
        nearest = particle;
      }
    }
    return nearest ? Math.min(size, this.inGap(nearest, least + secondLeast)) : size;
  }

  private inGap({ surfaces: [outer] }: MeshParticle, gap: number): number {
    const share = Math.sqrt(gap / (WIDE_GAP * outer.radius));
    if (share >= 1 || this.gapRefinement === 1) {
      return Infinity;
    }
    return Math.min(outer.size, this.spacing) * Math.max(share, 1 / this.gapRefinement);
  }
}

/** No point inside a quadric is deeper than its least radius. */
function distanceTo(surface: Surface, x: number, y: number, z: number): number {
  const distance = surface.distance(x, y, z);
  return distance > 0 ? distance : Math.min(-distance, surface.radius);
}

/** Sets each node's size, and bisects elements until they are that small (Rivara 1997). */
export function refineToSizes(mesh: PeriodicMesh, field: SizeField): void {
  let sized = 0;
  while (sized < mesh.nodeCount) {
    for (; sized < mesh.nodeCount; sized++) {
      mesh.sizes[sized] = field.at(mesh.positions, sized);
    }
    const edges: Edge[] = [];
    for (let tet = 0; tet < mesh.slotCount; tet++) {
      if (mesh.regions[tet] !== NIL && isTooLarge(mesh, tet)) {
        edges.push(longestEdge(mesh, tet));
      }
    }
    for (const edge of edges) {
      bisect(mesh, edge);
    }
  }
}

/** Twelve elements fill a brick, whose volume is thus twice the determinant. */
function isTooLarge(mesh: PeriodicMesh, tet: number): boolean {
  const [a, b, c, d] = mesh.corners.subarray(4 * tet, 4 * tet + 4);
  const size = Math.min(mesh.sizes[a], mesh.sizes[b], mesh.sizes[c], mesh.sizes[d]);
  let determinant = 0;
  for (let axis = 0; axis < 3; axis++) {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    const minor =
      mesh.span(a, c, next) * mesh.span(a, d, last) - mesh.span(a, c, last) * mesh.span(a, d, next);
    determinant += mesh.span(a, b, axis) * minor;
  }
  return 2 * determinant > (SIZE_TOLERANCE * size) ** 3;
}

/** Splits an edge, but first any longer edge of an element round it, which keeps shapes bounded. */
function bisect(mesh: PeriodicMesh, edge: Edge): void {
  for (let shell = shellOf(mesh, edge.a, edge.b); shell; shell = shellOf(mesh, edge.a, edge.b)) {
    const longer = shell.tets
      .map((tet) => longestEdge(mesh, tet))
      .find((one) => precedes(one, edge));
    if (longer === undefined) {
      splitEdge(mesh, shell, 0.5);
    } else {
      bisect(mesh, longer);
    }
  }
}

function longestEdge(mesh: PeriodicMesh, tet: number): Edge {
  let longest = { a: NIL, b: NIL, length: 0 };
  for (const [first, second] of EDGE_CORNERS) {
    const a = mesh.corners[4 * tet + first];
    const b = mesh.corners[4 * tet + second];
    const edge = { a, b, length: mesh.distance(a, b) };
    if (precedes(edge, longest)) {
      longest = edge;
    }
  }
  return longest;
}

/** Of equal edges the one between older nodes goes first, so a regular lattice stays regular. */
function precedes(edge: Edge, other: Edge): boolean {
  if (Math.abs(edge.length - other.length) > TIE_TOLERANCE * edge.length) {
    return edge.length > other.length;
  }
  return edge.a + edge.b < other.a + other.b;
}
