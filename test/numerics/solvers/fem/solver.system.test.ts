import { expect, test } from 'vitest';
import { reference, solve, withParticle } from './solver-cases.js';
import { conductivityOfRow, relativeError, stiffnessOfRow } from './support.js';

test.each([
  'sc-30',
  'tilted-spheroid-glass',
  'drilled-sphere',
  'sc-50-glass',
  'unequal-box-void',
  'sc-30-rigid',
  'sc-30-rubber',
  'tilted-spheroid-conduction',
  'unequal-box-insulating',
])('%s is within 0.5 % and within twice the estimate', async (id) => {
  const { cell, matrix, particle, expected } = reference.cases.find((known) => known.id === id);
  const type = expected.stiffness ? 'elastic' : 'conduction';
  const row = await solve(reference.cells[cell], {
    matrix,
    particles: { material: particle },
    analysis: { type },
  });
  const error = expected.stiffness
    ? relativeError(stiffnessOfRow(row), expected.stiffness.flat())
    : relativeError(conductivityOfRow(row), expected.conductivity.flat());
  expect(error).toBeLessThan(Math.min(0.005, 2 * row.discretizationError));
  expect(row.discretizationError).toBeLessThanOrEqual(0.005);
  expect(row).toMatchObject({ status: 'ok', warning: null });
  expect(row.meshedFraction / row.achievedFraction).toBeCloseTo(1, 2);
});

test('perfect conductors that nearly touch conduct as the logarithm of their gap', async () => {
  const gap = 0.002;
  const row = await solve(withParticle({ radius: (1 - gap) / 2 }), {
    matrix: { conductivity: 1 },
    particles: { material: { conductivity: 1e7 } },
    analysis: { type: 'conduction' },
  });
  // The asymptote of Sangani and Acrivos (1983), whose constant has one digit.
  const asymptote = (Math.PI / 2) * Math.log(1 / gap) - 0.7;
  expect(Math.abs(row.conductivity / asymptote - 1)).toBeLessThan(0.01);
});
