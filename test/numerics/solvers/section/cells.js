// Cells, materials and short ways to solve them, for the tests of fibre sections.

import { sectionSolver } from '#analyses/linear/section/index';
import { Random } from '#numerics/math/random';
import { buildSection } from '#numerics/mesh/section/build';
import { layoutWith, tessellate } from '#numerics/mesh/section/layout';
import { sampleInput } from '#test/support/solve';

export const METHODS = ['fem', 'rpim', 'fvdam'];

export const AS4 = { elasticity: { EL: 235, ET: 14, nuLT: 0.2, nuTT: 0.25, GLT: 28 } };
export const RESIN = { elasticity: { E: 4.8, nu: 0.34 } };

export const EPOXY = { elasticity: { E: 3e9, nu: 0.35 }, cte: 5.4e-5 };
export const TERFENOL = {
  elasticity: { E: 110e9, nu: 0.3 },
  cte: 1.2e-5,
  magnetostriction: {
    lambdaS: 1.1e-3,
    Ms: 638e3,
    sigmaS: 200e6,
    chiM: 14,
    beta: -1.3e-6,
    T0: 293,
    Tc: 656.3,
  },
};

export function fibre(y, z, radius, more = {}) {
  return { shape: 'fibre', center: [0, y, z], radius, ...more };
}

/** `array` is square, hexagonal or centred. */
export function arrayCell(array, fraction, more = {}) {
  const height = array === 'hexagonal' ? Math.sqrt(3) : 1;
  const count = array === 'square' ? 1 : 2;
  const radius = Math.sqrt((fraction * height) / count / Math.PI);
  const particles = [fibre(0.5, height / 2, radius, more), fibre(0, 0, radius, more)];
  return { size: [1, 1, height], particles: particles.slice(0, count) };
}

/** Fibres at random places. Each grows until it is `gap` from another, or reaches `largest`. */
export function crowdedCell(seed, count, { gap = 1e-3, largest = 0.25, height = 1 } = {}) {
  const random = new Random(seed);
  const apart = (a, b, period) => a - b - period * Math.round((a - b) / period);
  const particles = [];
  for (let attempt = 0; attempt < 50 * count && particles.length < count; attempt++) {
    const [y, z] = [random.uniform(), height * random.uniform()];
    const rooms = particles.map(
      ({ center, radius }) =>
        Math.hypot(apart(y, center[1], 1), apart(z, center[2], height)) - radius - gap,
    );
    const radius = Math.min(largest, 0.45 * height, ...rooms);
    if (radius > largest / 30) {
      particles.push(fibre(y, z, radius));
    }
  }
  return { size: [1, 1, height], particles };
}

export function fractionOf({ size, particles }) {
  return particles.reduce((sum, { radius }) => sum + Math.PI * radius ** 2, 0) / size[1] / size[2];
}

export function sectionOf(cell, resolution) {
  const tessellation = tessellate(cell);
  return buildSection(tessellation, layoutWith(tessellation, resolution ** 2));
}

export function phasesOf(matrix, material, coating) {
  return { matrix, families: [{ material, coating }] };
}

/** `fineness` is `{ resolution }` or `{ accuracy }`. */
export function solve(type, method, cell, phases, fineness, more = {}) {
  const analysis = { type, solver: method, ...fineness };
  return sectionSolver(method).solve(sampleInput({ cell, point: { phases, analysis }, ...more }));
}

/** The largest difference of two square matrices, each entry over √|Tii·Tjj| of the second. */
export function entryError(actual, expected) {
  const order = Math.sqrt(expected.length);
  const errors = Array.from(expected, (value, at) => {
    const [i, j] = [Math.floor(at / order), at % order];
    const scale = Math.sqrt(Math.abs(expected[i * order + i] * expected[j * order + j]));
    return Math.abs(actual[at] - value) / scale;
  });
  return Math.max(...errors);
}
