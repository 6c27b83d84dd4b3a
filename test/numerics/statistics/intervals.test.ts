import { describe, expect, it } from 'vitest';
import { Random } from '#numerics/math/random';
import { countForHalfWidth, Moments } from '#numerics/statistics/moments';
import { fitSizeEffect, samplesForPrecision } from '#numerics/statistics/size-effect';
import { nextSampleCount } from '#numerics/statistics/stopping';

const ENSEMBLES = 2000;

function momentsOf(values) {
  const moments = new Moments();
  for (const value of values) {
    moments.add(value);
  }
  return moments;
}

function follow(rule, draw) {
  const values = [];
  let round = nextSampleCount(rule, 0.95, values);
  while (round.stoppedBy === undefined) {
    expect(round.count).toBeGreaterThan(values.length);
    while (values.length < round.count) {
      values.push(draw(values.length));
    }
    round = nextSampleCount(rule, 0.95, values);
  }
  return { ...round, moments: momentsOf(values.filter((value) => value !== null)) };
}

/** Values of mean 1 and deviation 0.01. */
function simulate(rule, ensembles = ENSEMBLES) {
  const random = new Random(1);
  const runs = Array.from({ length: ensembles }, () =>
    follow(rule, () => 1 + 0.01 * random.normal()),
  );
  const covering = runs.filter(
    ({ moments }) => Math.abs(moments.mean - 1) <= moments.halfWidth(0.95),
  );
  return { runs, coverage: covering.length / ensembles };
}

describe("Student's interval", () => {
  it('keeps a small spread beside a large mean', () => {
    expect(momentsOf([1, 2, 3].map((offset) => 1e11 + offset)).deviation).toBe(1);
  });

  it.each([5, 30])('covers the true mean 94 to 96 percent of the time for %i samples', (count) => {
    const { coverage } = simulate({ min: count, max: count });
    expect(coverage).toBeGreaterThanOrEqual(0.94);
    expect(coverage).toBeLessThanOrEqual(0.96);
  });

  it('says how many values a half-width takes', () => {
    // t is 2.2622 for 10 values and 2.3060 for 9.
    expect(countForHalfWidth(1, 2.263 / Math.sqrt(10), 0.95)).toBe(10);
    expect(countForHalfWidth(1, 0.001, 0.95) / 1960 ** 2).toBeCloseTo(1, 2);
  });
});

describe('the stopping rule', () => {
  const rules = [2, 8].flatMap((min) =>
    [0.01, 0.005, 0.002].map((precision) => ({ min, max: 200, precision })),
  );

  it.each(rules)('covers at least 93 percent of the time and meets its precision: %j', (rule) => {
    const { runs, coverage } = simulate(rule);
    expect(coverage).toBeGreaterThanOrEqual(0.93);
    for (const { moments, stoppedBy } of runs) {
      const isNarrow = moments.halfWidth(0.95) <= rule.precision * moments.mean;
      expect(stoppedBy).toBe(isNarrow ? 'precision' : 'max');
    }
    const needed = countForHalfWidth(0.01, rule.precision, 0.95);
    expect(momentsOf(runs.map(({ count }) => count)).mean).toBeLessThan(1.15 * needed + 12);
  });

  it('stops at the minimum if that is enough, and at the maximum if nothing is', () => {
    const rule = { min: 8, max: 50, precision: 0.01 };
    expect(follow(rule, (k) => 1 + 1e-4 * k)).toMatchObject({ count: 8, stoppedBy: 'precision' });
    expect(follow(rule, (k) => (-1) ** k)).toMatchObject({ count: 50, stoppedBy: 'max' });
    expect(follow(rule, () => null)).toMatchObject({ count: 50, stoppedBy: 'max' });
    expect(follow({ ...rule, min: 1 }, () => 0)).toMatchObject({
      count: 2,
      stoppedBy: 'precision',
    });
    expect(follow({ min: 3, max: 3 }, () => null)).toMatchObject({ count: 3, stoppedBy: 'fixed' });
  });
});

describe('the size effect', () => {
  const random = new Random(2);
  const fits = Array.from({ length: ENSEMBLES }, () => {
    const ensembles = [10, 20, 40, 80].map((count) => {
      const draw = () => 100 + 8 / count + (3 / count ** 0.6) * random.normal();
      const { mean, deviation } = momentsOf(Array.from({ length: 12 }, draw));
      return { count, samples: 12, mean, deviation };
    });
    return fitSizeEffect(ensembles, 0.95);
  });
  const meanOf = (figure) => momentsOf(fits.map(figure)).mean;

  it('recovers the laws that made the data', () => {
    expect(meanOf(({ exponent }) => exponent)).toBeCloseTo(1.2, 1);
    expect(meanOf((fit) => fit.biasAt(10))).toBeCloseTo(0.8, 1);
    expect(meanOf((fit) => Math.log(fit.deviationAt(30) / (3 / 30 ** 0.6)))).toBeCloseTo(0, 2);
    expect(meanOf((fit) => +(Math.abs(fit.limit - 100) <= fit.limitHalfWidth))).toBeGreaterThan(
      0.93,
    );
  });

  it('leaves the interval what the bias does not use of the precision', () => {
    const effect = { limit: 100, biasAt: (count) => 8 / count, deviationAt: () => 1 };
    expect(samplesForPrecision(effect, 10, 0.005, 0.95)).toBeUndefined();
    expect(samplesForPrecision(effect, 80, 0.005, 0.95)).toBe(countForHalfWidth(1, 0.4, 0.95));
  });
});
