import { expect, test } from 'vitest';
import { SHAPE_NAMES } from '#numerics/geometry/shapes/index';
import { inspectCell } from '#numerics/packing/measures/inspect';
import { generatorOf, soundCell, soundCells } from './support.js';
import { leastGap, nearestGaps, tensorError } from './validator.js';

const SPHERES = { count: 30, volumeFraction: 0.3, minGap: 0.0005 };
const SPHEROIDS = { shape: 'spheroid', count: 12, volumeFraction: 0.1 };
const TENSOR = [0.45, 0.3, 0.25];

function ratioOfSpheres(cell) {
  const [{ radius }] = cell.particles;
  const shells = nearestGaps(cell).map((gap) => (radius + gap / 2) ** 3 - radius ** 3);
  return ((4 / 3) * Math.PI * shells.reduce((sum, shell) => sum + shell)) / 0.7;
}

test.for([
  [
    'packing ratio',
    SPHERES,
    { packingRatio: { target: 0.07, tolerance: 0.005 } },
    (cell) => Math.abs(ratioOfSpheres(cell) - 0.07) <= 0.005,
  ],
  [
    'least gap',
    SPHERES,
    { minGap: { min: 0.001, max: 0.002 } },
    (cell) => Math.abs(leastGap(cell) - 0.0015) <= 0.0005,
  ],
  [
    'orientation tensor',
    SPHEROIDS,
    { orientationTensor: { target: TENSOR, tolerance: 0.13 } },
    (cell) => tensorError(cell, TENSOR) <= 0.13,
  ],
])('rejection by the %s keeps just the cells that pass', async ([, particles, filter, passes]) => {
  const filtered = await generatorOf(particles, { filter });
  const unfiltered = await generatorOf(particles);
  const verdicts = Array.from({ length: 60 }, (_, candidate) => {
    const { accepted } = filtered.screen(candidate);
    expect(accepted).toBe(passes(unfiltered.generate(candidate).cell));
    return accepted;
  });
  expect(new Set(verdicts).size).toBe(2);
  const { cell, values } = filtered.generate(3);
  expect(cell).toEqual(unfiltered.generate(3).cell);
  expect(values.ensemble).toBe('filtered');
});

test.for([0.01, 0.03, 0.1, 0.2, 0.3, 0.4])('spheres are steered to %d ± 1e-4', async (target) => {
  const filter = { method: 'steer', packingRatio: { target, tolerance: 1e-4 } };
  const cells = await soundCells(3, SPHERES, { filter });
  for (const { cell, values } of cells) {
    expect(Math.abs(ratioOfSpheres(cell) - target)).toBeLessThanOrEqual(1e-4);
    expect(values.ensemble).toBe('steered');
  }
  expect(cells[1].cell).not.toEqual(cells[0].cell);
});

test.for(SHAPE_NAMES)('a %s is steered down and up, under either rule', async (shape) => {
  for (const [coatingRule, target] of [
    ['parallel', 0.01],
    ['similar', 0.15],
  ]) {
    const filter = { method: 'steer', packingRatio: { target, tolerance: 1e-4 } };
    const particles = { shape, count: 15, volumeFraction: 0.2 };
    const { cell, values } = await soundCell(particles, { filter, cell: { coatingRule } });
    // Measured afresh, since the walk keeps its own account of the gaps.
    const { packingRatio } = inspectCell(cell, coatingRule);
    expect(Math.abs(packingRatio - target)).toBeLessThanOrEqual(1e-4);
    expect(values.coatingRule).toBe(coatingRule);
  }
});

test('steering meets a gap, a tensor and a ratio at once', async () => {
  const target = [0.7, 0.2, 0.1];
  const filter = {
    method: 'steer',
    minGap: { min: 0.03, max: 0.04 },
    orientationTensor: { target, tolerance: 0.01 },
    packingRatio: { target: 0.15, tolerance: 0.001 },
  };
  const { cell, values } = await soundCell(SPHEROIDS, { filter });
  expect(Math.abs(leastGap(cell) - 0.035)).toBeLessThanOrEqual(0.005);
  expect(tensorError(cell, target)).toBeLessThanOrEqual(0.01);
  expect(Math.abs(values.packingRatio - 0.15)).toBeLessThanOrEqual(0.001);
});

test('steering from a lattice reaches a ratio that no random cell has', async () => {
  const filter = { method: 'steer', packingRatio: { target: 0.6, tolerance: 1e-4 } };
  const { cell } = await soundCell({ ...SPHERES, count: 32, arrangement: 'fcc' }, { filter });
  expect(Math.abs(ratioOfSpheres(cell) - 0.6)).toBeLessThanOrEqual(1e-4);
});

test('a window that steering cannot reach ends with how far it came', async () => {
  const filter = { method: 'steer', packingRatio: { target: 0.7, tolerance: 0.001 } };
  const { generate } = await generatorOf({ ...SPHERES, count: 10 }, { filter });
  const { cell, reason } = generate(0);
  expect(cell).toBeUndefined();
  expect(reason).toMatch(
    /steering did not reach the window: it ended at a packing ratio of 0\.[3-5]/,
  );
});
