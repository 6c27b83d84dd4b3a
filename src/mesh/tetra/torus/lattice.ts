import type { Vec3 } from '../../../math/vectors.js';
import { shellOf } from './adjacency.js';
import { splitEdge } from './edits.js';
import { MATRIX, type Torus } from './torus.js';

/** The corners of a brick's face, in turn, along the two axes that follow its normal. */
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Fills an empty mesh with a body-centred lattice, of which no element crosses a box face. */
export function buildLattice(mesh: Torus, bricks: Vec3): void {
  const count = bricks[0] * bricks[1] * bricks[2];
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
  for (const inset of [0, 0.5]) {
    for (let brick = 0; brick < count; brick++) {
      const node = mesh.addNode();
      placeOf(brick).forEach((step, axis) => {
        mesh.positions[3 * node + axis] = ((step + inset) / bricks[axis]) * mesh.sides[axis];
        mesh.constraints[node] |= step + inset === 0 ? 1 << axis : 0;
      });
    }
  }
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

function splitAtBoxFace(mesh: Torus, a: number, b: number, axis: number): void {
  const shell = shellOf(mesh, a, b);
  if (shell !== undefined) {
    const node = splitEdge(mesh, shell, 0.5);
    mesh.positions[3 * node + axis] = 0;
    mesh.constraints[node] = 1 << axis;
  }
}
