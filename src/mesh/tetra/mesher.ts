import type { Cell } from '../../geometry/cell.js';
import { EDGE_CORNERS, NO_PARTICLE, type TetraMesh } from './mesh.js';
import type { MeshOptions } from './options.js';

const PATHS = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
  [1, 0, 2],
  [0, 2, 1],
  [2, 1, 0],
];

/** A periodic mesh of the empty cell: six tetrahedra in each brick of a grid. */
export function meshTetrahedra(
  cell: Cell,
  { order = 2, elements = 1000 }: MeshOptions = {},
): TetraMesh {
  if (cell.particles.length > 0) {
    throw new Error('only an empty cell can be meshed');
  }
  const bricks = Math.max(3, Math.round(Math.cbrt(elements / 6)));
  const steps = order * bricks;
  const side = steps + 1;
  const nodeAt = ([i, j, k]: number[]) => i + side * (j + side * k);
  const placeOf = (index: number, count: number) =>
    [index, index / count, index / count ** 2].map((value) => Math.floor(value) % count);
  const places = Array.from({ length: side ** 3 }, (_, node) => placeOf(node, side));
  const nodes: number[] = [];
  for (let brick = 0; brick < bricks ** 3; brick++) {
    PATHS.forEach((path, index) => {
      const corners = [placeOf(brick, bricks).map((value) => order * value)];
      for (const axis of path) {
        const last = corners[corners.length - 1];
        corners.push(last.with(axis, last[axis] + order));
      }
      if (index >= 3) {
        [corners[0], corners[1]] = [corners[1], corners[0]];
      }
      const ids = corners.map(nodeAt);
      nodes.push(
        ...ids,
        ...(order === 2 ? EDGE_CORNERS.map(([a, b]) => (ids[a] + ids[b]) / 2) : []),
      );
    });
  }
  const count = 6 * bricks ** 3;
  return {
    size: cell.size,
    order,
    coordinates: Float64Array.from(
      places.flatMap((place) => place.map((i, axis) => (i / steps) * cell.size[axis])),
    ),
    masters: Int32Array.from(places, (place) => nodeAt(place.map((i) => i % steps))),
    elements: Int32Array.from(nodes),
    phases: new Int32Array(count),
    particles: new Int32Array(count).fill(NO_PARTICLE),
    quality: {
      nodes: places.length,
      elements: count,
      meanShapeFactor: Number.NaN,
      minShapeFactor: Number.NaN,
      meshedFraction: 0,
      minDihedral: Number.NaN,
      heldBackShare: 0,
    },
  };
}
