// Against converged tensors. bench/long/voxel-accuracy.bench.js runs every case at every accuracy.

import { describe, expect, test } from 'vitest';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { VOID } from '#numerics/materials/material';
import { particleFeatures } from '#numerics/mesh/microstructure';
import { tensorDistance } from '#numerics/solvers/refinement';
import { planGrids } from '#numerics/solvers/voxel/linear/grid-plan';
import { homogenizeCell } from '#test/support/solve';
import { CASES, CELLS, CERAMIC, EPOXY, GLASS, METAL, phasesOf, sphereCell } from './support.js';

const caseNamed = (name) => CASES.find(({ id }) => id === name);

const SLOW_AT_HALF_PERCENT = ['sc-50-glass', 'sc-30-rigid', 'spheres-30-glass'];
const QUICK_AT_FINEST = [
  'sc-30',
  'tilted-spheroid',
  'spheroids-8',
  'sc-30-conduction',
  'unequal-box-insulating',
];

describe.each([
  [0.01, CASES],
  [0.005, CASES.filter(({ id }) => !SLOW_AT_HALF_PERCENT.includes(id))],
  [0.001, QUICK_AT_FINEST.map(caseNamed)],
])('at an accuracy of %s', (accuracy, cases) => {
  test.each(cases)('$id is within it, and within twice its estimate', (one) => {
    const result = homogenizeCell(one.physics, one.cell, one.phases, { accuracy });
    const error = tensorDistance(result.tensor, one.expected);
    expect(result.warning).toBeUndefined();
    expect(result.discretizationError).toBeLessThanOrEqual(accuracy);
    expect(error).toBeLessThanOrEqual(accuracy);
    expect(error).toBeLessThanOrEqual(2 * result.discretizationError);
  });
});

test.each(['spheres-30', 'unequal-box-void', 'unequal-box-insulating'])(
  'the error of %s falls at nearly second order',
  (name) => {
    const { physics, cell, phases, expected } = caseNamed(name);
    const errorAt = (resolution) =>
      tensorDistance(homogenizeCell(physics, cell, phases, { resolution }).tensor, expected);
    const slope = Math.log(errorAt(12) / errorAt(24)) / Math.log(2);
    expect(slope).toBeGreaterThan(1.7);
    expect(slope).toBeLessThan(2.4);
  },
);

test('a cap that comes first leaves the result, an honest estimate and a warning', () => {
  const { cell, phases, expected } = caseNamed('spheres-30-glass');
  const result = homogenizeCell('elastic', cell, phases, { accuracy: 0.001, maxResolution: 24 });
  expect(result.resolution).toBe(24);
  expect(result.warning).toMatch(/accuracy of 0\.1 % was not met.*resolution 24/);
  expect(tensorDistance(result.tensor, expected)).toBeLessThan(result.discretizationError);
});

describe('the first grid', () => {
  const firstGrid = (cell, phases = phasesOf(METAL, CERAMIC)) =>
    planGrids(ELASTICITY, particleFeatures(cell), phases, { accuracy: 0.01 }).first;
  const coated = (coating) => ({ matrix: EPOXY, families: [{ material: GLASS, coating }] });
  const platelet = sphereCell(0.4, { shape: 'spheroid', aspectRatio: 0.04 });

  test('has more than one voxel across a platelet, and says so if it cannot', () => {
    expect(firstGrid(platelet) * 2 * 0.4 * 0.04).toBeGreaterThanOrEqual(1.5);
    const { warning } = homogenizeCell('elastic', platelet, phasesOf(METAL, CERAMIC), {
      maxResolution: 16,
    });
    expect(warning).toMatch(/smallest feature needs a resolution of 47/);
  });

  test('resolves a coating that is a barrier, but not a mild one', () => {
    const cell = sphereCell(0.3, { coatingRatio: 0.05 });
    expect(firstGrid(cell, coated(VOID)) * 0.3 * 0.05).toBeGreaterThanOrEqual(1.5);
    expect(firstGrid(cell, coated({ elasticity: { E: 10, nu: 0.3 } }))).toBeLessThan(32);
  });

  test('is not set by a speck', () => {
    const speck = { shape: 'sphere', center: [0, 0, 0], radius: 0.004 };
    const { size, particles } = CELLS['sc-30'];
    expect(firstGrid({ size, particles: [...particles, speck] })).toBe(firstGrid(CELLS['sc-30']));
  });
});
