import { describe, expect, it } from 'vitest';
import { diluteAnalysis } from '#analyses/dilute/index';
import { CARBON, CERAMIC, EPOXY, expectNear, METAL, pointOf } from './support.js';

const analysis = { type: 'dilute', accuracy: 0.005 };

function solve(matrix, particles, settings = analysis) {
  const point = pointOf(matrix, particles, { analysis: settings });
  expect(diluteAnalysis.check(point, {})).toEqual([]);
  const { status, warning, values } = diluteAnalysis.run({ point });
  expect({ status, warning }).toEqual({ status: 'ok', warning: undefined });
  expect(Object.keys(values).sort()).toEqual(
    diluteAnalysis
      .columns(point)
      .map(({ name }) => name)
      .sort(),
  );
  return values;
}

describe('the numerical dilute tensor', { timeout: 120_000 }, () => {
  it.each([
    ['sphere', [0.387, 0.306, 0.306, 0.306]],
    ['drilled-sphere', [0.433, 0.354, 0.334, 0.334]],
    ['crossed-spheroids', [0.399, 0.315, 0.325, 0.325]],
    ['spheroid', [0.397, 0.387, 0.27, 0.316]],
    // The paper's row for this shape does not belong to the shape that it describes.
    ['drilled-spheroid', [0.393, 0.294, 0.34, 0.29]],
  ])('of a %s agrees with Table 2 of Majewski et al. (2022)', (shape, row) => {
    const values = solve(METAL, { shape, material: CERAMIC });
    row.forEach((expected, index) => {
      expectNear(values[`a${index}`], expected, { abs: 0.004 }, `a${index}`);
    });
  });

  it.each([
    ['a void', METAL, { material: { E: 0, nu: 0 } }],
    ['a carbon fibre', EPOXY, { shape: 'fibre', material: CARBON }],
    ['a fibre of the matrix itself', METAL, { shape: 'fibre', material: METAL }],
    [
      "a fibre with the matrix's bulk modulus",
      METAL,
      { shape: 'fibre', material: { E: 150, nu: 0.1 } },
    ],
    [
      'an oblate spheroid, in Pa',
      { E: 75e9, nu: 0.3 },
      { shape: 'spheroid', aspectRatio: 0.7, material: { E: 20e9, nu: 0.4 } },
    ],
  ])("of %s is Eshelby's", (_, matrix, particles) => {
    const values = solve(matrix, particles);
    for (const component of ['0', '1', '2', '3', '4', '12', '21']) {
      const tolerance = { abs: analysis.accuracy * values.eshelbyA0 };
      expectNear(values[`a${component}`], values[`eshelbyA${component}`], tolerance, component);
    }
  });

  it("nears Eshelby's on ever finer fixed grids, which have no estimate of the error", () => {
    const [coarse, fine] = [12, 40].map((resolution) => {
      const values = solve(METAL, { material: CERAMIC }, { type: 'dilute', resolution });
      expect(values).toMatchObject({ resolution, discretizationError: null });
      return Math.abs(values.a1 - values.eshelbyA1);
    });
    expect(fine).toBeLessThan(Math.min(coarse / 2, 0.004));
  });

  it("of a conducting sphere is Maxwell's", () => {
    const values = solve({ conductivity: 2 }, { material: { conductivity: 10 } });
    expectNear(values.gradient2, 6 / 14, { rel: 0.005 });
  });
});

describe('the dilute analysis', () => {
  it.each([
    [[{ material: CERAMIC }, { material: CERAMIC }], /one family/],
    [{ material: CERAMIC, coating: EPOXY, coatingRatio: 0.1 }, /no coating/],
    [{ material: CERAMIC, shape: 'cylinder', aspectRatio: { min: 1, max: 2 } }, /one aspect ratio/],
    [{ material: { conductivity: 1 } }, /both need/],
  ])('refuses %j', (particles, message) => {
    const [problem] = diluteAnalysis.check(pointOf(METAL, particles, { analysis }), {});
    expect(problem.message).toMatch(message);
  });
});
