// Cells, and checks of a mesh that share no code with the mesher or its validator.

import { expect } from 'vitest';

export const TILT = [
  0.939227847276016, 0.05221701409779435, 0.16561121050749114, 0.29613740272754274,
];
export const MIDDLE = [0.5, 0.5, 0.5];
export const CORNER = [0, 0, 0];

export function particle(center, radius, fields = {}) {
  return { shape: 'sphere', center, radius, ...fields };
}

export function cube(...particles) {
  return { size: [1, 1, 1], particles };
}

export function ballVolume(radius) {
  return (4 / 3) * Math.PI * radius ** 3;
}

export function nodesOf(mesh, element) {
  const stride = mesh.order === 1 ? 4 : 10;
  return [...mesh.elements.subarray(stride * element, stride * (element + 1))];
}

export function positionOf({ coordinates }, node) {
  return [...coordinates.subarray(3 * node, 3 * node + 3)];
}

const EDGES = ['01', '12', '02', '03', '13', '23'].map((pair) => [...pair].map(Number));
const CORNERS = [0, 1, 2, 3];

/** A rule that is exact for cubics: the centroid, and four points towards the corners. */
const RULE = [
  { at: CORNERS.map(() => 1 / 4), weight: -4 / 5 },
  ...CORNERS.map((near) => ({
    at: CORNERS.map((corner) => (corner === near ? 1 / 2 : 1 / 6)),
    weight: 9 / 20,
  })),
];

/** The derivatives of the shape functions along the edge from corner 0 to `corner`. */
function slopesAt(order, at, corner) {
  const rate = (index) => Number(index === corner) - Number(index === 0);
  if (order === 1) {
    return CORNERS.map(rate);
  }
  return [
    ...CORNERS.map((index) => (4 * at[index] - 1) * rate(index)),
    ...EDGES.map(([a, b]) => 4 * (at[a] * rate(b) + at[b] * rate(a))),
  ];
}

function jacobian({ order, coordinates, elements }, element, slopes) {
  const stride = order === 1 ? 4 : 10;
  const matrix = new Array(9).fill(0);
  for (let entry = 0; entry < 9; entry++) {
    const row = slopes[Math.floor(entry / 3)];
    for (let place = 0; place < stride; place++) {
      matrix[entry] +=
        row[place] * coordinates[3 * elements[stride * element + place] + (entry % 3)];
    }
  }
  const [a, b, c, d, e, f, g, h, i] = matrix;
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}

/** Each element's volume by quadrature; NaN if its Jacobian is not positive at a point. */
export function elementVolumes(mesh) {
  const points = RULE.map(({ at, weight }) => ({
    weight,
    slopes: [1, 2, 3].map((corner) => slopesAt(mesh.order, at, corner)),
  }));
  return Array.from(mesh.phases, (_, element) =>
    points.reduce((sum, { weight, slopes }) => {
      const value = jacobian(mesh, element, slopes);
      return value > 0 ? sum + (weight * value) / 6 : Number.NaN;
    }, 0),
  );
}

/** The volume of the elements for which `labels` holds each value, from 0. */
export function volumesBy(mesh, labels) {
  const totals = [];
  elementVolumes(mesh).forEach((volume, element) => {
    totals[labels[element]] = (totals[labels[element]] ?? 0) + volume;
  });
  return totals;
}

/** The triangles that only one element has. No triangle may have three. */
function boundaryOf(mesh) {
  const count = mesh.masters.length;
  const uses = new Map();
  mesh.phases.forEach((_, element) => {
    const corners = nodesOf(mesh, element)
      .slice(0, 4)
      .sort((a, b) => a - b);
    for (const left of CORNERS) {
      const face = corners.toSpliced(left, 1);
      const key = (face[0] * count + face[1]) * count + face[2];
      uses.set(key, { face, times: (uses.get(key)?.times ?? 0) + 1 });
    }
  });
  expect([...uses.values()].filter(({ times }) => times > 2)).toEqual([]);
  return [...uses.values()].filter(({ times }) => times === 1).map(({ face }) => face);
}

/** Positive elements fill the box, it has no inner boundary, and opposite faces are alike. */
export function expectPeriodicFilling(mesh, { size }) {
  const total = elementVolumes(mesh).reduce((sum, volume) => sum + volume, 0);
  expect(total / (size[0] * size[1] * size[2])).toBeCloseTo(1, 9);
  const boundary = boundaryOf(mesh).map((face) => face.map((node) => positionOf(mesh, node)));
  const trianglesAt = (axis, level) =>
    boundary
      .filter((triangle) => triangle.every((point) => point[axis] === level))
      .map((triangle) => `${triangle.map((point) => `${point.with(axis, 0)}`).sort()}`)
      .sort();
  let onFaces = 0;
  size.forEach((side, axis) => {
    const near = trianglesAt(axis, 0);
    expect(trianglesAt(axis, side)).toEqual(near);
    onFaces += 2 * near.length;
  });
  expect(onFaces).toBe(boundary.length);
}

/** The nodes that elements of both phases have. */
export function nodesBetween(mesh, first, second) {
  const [one, other] = [first, second].map(
    (wanted) =>
      new Set(
        [...mesh.phases].flatMap((phase, element) =>
          phase === wanted ? nodesOf(mesh, element) : [],
        ),
      ),
  );
  return [...one].filter((node) => other.has(node));
}

/** To the nearest periodic image of a centre, in a unit cube. */
export function distanceFrom(center, point) {
  return Math.hypot(
    ...point.map((value, axis) => value - center[axis] - Math.round(value - center[axis])),
  );
}

export function expectWithin(value, expected, share) {
  expect(Math.abs(value / expected - 1)).toBeLessThan(share);
}
