import { VOID } from '#numerics/materials/material';
import { readReference } from '#test/support/reference';

const reference = readReference('cells');

export const CELLS = reference.cells;

export const METAL = { elasticity: { E: 75, nu: 0.3 }, cte: 23e-6, conductivity: 200 };
export const CERAMIC = { elasticity: { E: 400, nu: 0.2 }, cte: 4e-6, conductivity: 30 };
export const EPOXY = { elasticity: { E: 3, nu: 0.35 }, cte: 60e-6, conductivity: 0.2 };
export const GLASS = { elasticity: { E: 72, nu: 0.22 }, cte: 5e-6, conductivity: 1 };
export const CARBON = {
  elasticity: { EL: 230, ET: 15, nuLT: 0.2, nuTT: 0.07, GLT: 15 },
  cte: { L: -0.5e-6, T: 12e-6 },
  conductivity: { L: 100, T: 10 },
};

export const phasesOf = (matrix, ...materials) => ({
  matrix,
  families: materials.map((material) => ({ material })),
});

const materialOf = (given) => (given === 'void' ? VOID : given.E ? { elasticity: given } : given);

export const CASES = reference.cases.map(({ cell, matrix, particle, expected, ...rest }) => ({
  ...rest,
  physics: expected.stiffness ? 'elastic' : 'conduction',
  cell: CELLS[cell],
  phases: phasesOf(materialOf(matrix), materialOf(particle)),
  expected: (expected.stiffness ?? expected.conductivity).flat(),
}));

export const sphereCell = (radius, more = {}) => ({
  size: [1, 1, 1],
  particles: [{ shape: 'sphere', center: [0.47, 0.52, 0.51], radius, ...more }],
});

/** The largest difference between two lists, over the largest value of the second. */
export function relativeGap(values, expected) {
  const largest = (list) => list.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(Array.from(values, (value, at) => value - expected[at])) / largest(expected);
}

/** An image whose labels are a function of the voxel's indices. */
export function imageOf(shape, labelAt, size = shape) {
  const [countX, countY, countZ] = shape;
  const labels = Uint8Array.from({ length: countX * countY * countZ }, (_, at) =>
    labelAt(at % countX, Math.floor(at / countX) % countY, Math.floor(at / (countX * countY))),
  );
  return { size, shape, labels };
}
