// The refinement loop, on a problem whose levels are known: the trapezoidal rule for ∫₀¹ eˣ dx.

import { describe, expect, test } from 'vitest';
import { stiffnessToVoigt } from '#numerics/materials/mandel';
import { stiffnessOf } from '#numerics/materials/properties';
import {
  extrapolate,
  extrapolateValue,
  refineToAccuracy,
  richardsonWeight,
  solutionAt,
  tensorDistance,
} from '#numerics/solvers/refinement';

const EXACT = Math.E - 1;
const WEIGHT = richardsonWeight(2 ** 2);

function trapezoid(count) {
  let sum = (1 + Math.E) / 2;
  for (let node = 1; node < count; node++) {
    sum += Math.exp(node / count);
  }
  return sum / count;
}

/** `flagsAt` adds to the estimate of a level. `solved` lists the levels as they are solved. */
function halvings({ finest = 1024, flagsAt = (_count) => ({}) } = {}) {
  const solved = [];
  return {
    solved,
    first: [1, 2],
    solve(count) {
      solved.push(count);
      return trapezoid(count);
    },
    estimate(history) {
      const [{ level, solution }] = history;
      const limit = extrapolateValue(solutionAt(history, level / 2), solution, WEIGHT);
      const error = Math.abs(solution / limit - 1);
      return { limit, error, levels: history.map(({ level }) => level), ...flagsAt(level) };
    },
    next: (count) => (count < finest ? [count, 2 * count] : []),
  };
}

describe('refinement', () => {
  // The rule's relative error is 1/(12 n²), which is below 0.1 % from n = 10 on.
  test('stops at the first level that is accurate, and solves none twice', () => {
    const levels = halvings();
    const { level, solution, estimate, stop } = refineToAccuracy(levels, 1e-3);
    expect([stop, level, solution]).toEqual(['accurate', 16, trapezoid(16)]);
    expect(levels.solved).toEqual([1, 2, 4, 8, 16]);
    expect(estimate.error * 12 * 16 ** 2).toBeCloseTo(1, 2);
    expect(Math.abs(estimate.limit / EXACT - 1)).toBeLessThan(1e-7);
  });

  test.each([
    ['exhausted', 4, { finest: 4 }],
    ['failed', 16, { flagsAt: (count) => ({ hasFailed: count === 16 }) }],
    ['accurate', 64, { flagsAt: (count) => ({ isProvisional: count < 64 }) }],
    ['exhausted', 32, { finest: 32, flagsAt: () => ({ error: null }) }],
    ['exhausted', 64, { finest: 64, flagsAt: () => ({ error: Number.NaN }) }],
  ])('ends as %s at level %i', (stop, level, options) => {
    expect(refineToAccuracy(halvings(options), 1e-3)).toMatchObject({ stop, level });
  });

  test('goes on from known levels, and keeps no more history than is asked for', () => {
    const levels = { ...halvings(), first: [4, 8], historyLength: 2 };
    const { estimate } = refineToAccuracy(levels, 1e-3, [{ level: 4, solution: trapezoid(4) }]);
    expect(levels.solved).toEqual([8, 16]);
    expect(estimate.levels).toEqual([16, 8]);
  });
});

describe('extrapolation', () => {
  test.each([1, 1.6, 2])('removes an error of order %f', (order) => {
    const [coarse, fine] = [0.3, 0.2].map((spacing) => 5 + 7 * spacing ** order);
    const weight = richardsonWeight(1.5 ** order);
    expect(extrapolate(Float64Array.of(coarse), Float64Array.of(fine), weight)[0]).toBeCloseTo(
      5,
      13,
    );
    expect(extrapolateValue(coarse, fine, weight)).toBeCloseTo(5, 13);
  });

  test('keeps a value on which the levels agree, or that the coarse one lacks', () => {
    expect(extrapolateValue(0.01, 0.01, WEIGHT)).toBe(0.01);
    expect(extrapolateValue(Number.NaN, 0.01, WEIGHT)).toBe(0.01);
  });
});

describe('the distance of tensors', () => {
  const matrix = (...entries) => Float64Array.from(entries);

  test('is the same in Mandel and in Voigt form', () => {
    const tensors = [0.3, 0.2].map((nu) => stiffnessOf({ elasticity: { E: 1, nu } }));
    expect(tensorDistance(...tensors.map(stiffnessToVoigt))).toBeCloseTo(
      tensorDistance(...tensors),
      14,
    );
  });

  test('judges a direction that carries nothing by the floor, if it has one', () => {
    const [tensor, reference] = [matrix(1, 0, 0, 2e-9), matrix(1, 0, 0, 1e-9)];
    expect(tensorDistance(tensor, reference)).toBeCloseTo(1e-3, 14);
    expect(tensorDistance(tensor, reference, { hasFloor: false })).toBeCloseTo(1, 14);
  });

  test('hides an entry that is no number only without the floor', () => {
    const [tensor, reference] = [matrix(4, 0.6, Number.NaN, 9), matrix(4, 0, 0, 9)];
    expect(tensorDistance(tensor, reference)).toBeNaN();
    expect(tensorDistance(tensor, reference, { hasFloor: false })).toBeCloseTo(0.1, 14);
  });
});
