// Meshes made without the mesher, materials, and the measure of error.

import { EDGE_CORNERS } from '#numerics/mesh/tetra/topology';

const EVEN_PATHS = [
  [0, 1, 2],
  [1, 2, 0],
  [2, 0, 1],
];
const ODD_PATHS = EVEN_PATHS.map((path) => path.toReversed());

/**
 * Six 10-node tetrahedra in each of `bricks`³ bricks. `phaseAt` and `move` take positions in the
 * unit cube; `move` must be periodic and keep the cube's faces in their planes.
 */
export function brickMesh({ size = [1, 1, 1], bricks = 4, phaseAt = () => 0, move = (at) => at }) {
  const steps = 2 * bricks;
  const side = steps + 1;
  const nodeAt = ([i, j, k]) => i + side * (j + side * k);
  const placesIn = (count) =>
    Array.from({ length: count ** 3 }, (_, index) =>
      [1, count, count ** 2].map((stride) => Math.floor(index / stride) % count),
    );
  const elements = [];
  const phases = [];
  for (const brick of placesIn(bricks)) {
    for (const path of [...EVEN_PATHS, ...ODD_PATHS]) {
      const corners = [brick.map((value) => 2 * value)];
      for (const axis of path) {
        corners.push(corners.at(-1).with(axis, corners.at(-1)[axis] + 2));
      }
      const ids = (ODD_PATHS.includes(path) ? [1, 0, 2, 3] : [0, 1, 2, 3]).map((k) =>
        nodeAt(corners[k]),
      );
      elements.push(...ids, ...EDGE_CORNERS.map(([a, b]) => (ids[a] + ids[b]) / 2));
      phases.push(phaseAt(brick.map((value) => (value + 0.5) / bricks)));
    }
  }
  const positionOf = (place) => {
    const moved = move(place.map((value) => value / steps));
    return place.map(
      (value, axis) => size[axis] * (value % steps === 0 ? value / steps : moved[axis]),
    );
  };
  return {
    size,
    order: 2,
    coordinates: Float64Array.from(placesIn(side).flatMap(positionOf)),
    masters: Int32Array.from(placesIn(side), (place) =>
      nodeAt(place.map((value) => value % steps)),
    ),
    elements: Int32Array.from(elements),
    phases: Int32Array.from(phases),
    particles: Int32Array.from(phases, (phase) => (phase === 0 ? -1 : 0)),
  };
}

/** Bends every element, and keeps the planes where a coordinate is 0, 1/2 or 1. */
export function bend(at) {
  const waves = at.map((value) => Math.sin(2 * Math.PI * value));
  return at.map(
    (value, axis) =>
      value + 0.05 * waves[axis] * (waves[(axis + 1) % 3] + 0.5 * waves[(axis + 2) % 3]),
  );
}

export const METAL = { elasticity: { E: 75e9, nu: 0.3 }, cte: 23e-6, conductivity: 2 };
export const FIBRE = {
  elasticity: { EL: 400e9, ET: 40e9, nuLT: 0.2, nuTT: 0.35, GLT: 30e9 },
  cte: { L: -1e-6, T: 9e-6 },
  conductivity: { L: 30, T: 5 },
};
export const TILT = [
  0.939227847276016, 0.05221701409779435, 0.16561121050749114, 0.29613740272754274,
];

/** The largest error of an entry ij, over the geometric mean of the expected entries ii and jj. */
export function relativeError(tensor, expected) {
  const order = Math.sqrt(expected.length);
  const diagonal = (i) => expected[i * (order + 1)];
  const scaleAt = (at) => Math.sqrt(diagonal(at % order) * diagonal(Math.floor(at / order)));
  return Math.max(
    ...Array.from(expected, (value, at) => Math.abs(tensor[at] - value) / scaleAt(at)),
  );
}

/** Voigt, 6×6. */
export function stiffnessOfRow(row) {
  const indices = [1, 2, 3, 4, 5, 6];
  return indices.flatMap((i) => indices.map((j) => row[`c${Math.min(i, j)}${Math.max(i, j)}`]));
}

export function conductivityOfRow(row) {
  return [11, 12, 13, 12, 22, 23, 13, 23, 33].map((ij) => row[`k${ij}`]);
}
