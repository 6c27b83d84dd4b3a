import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gradedAnalysis } from '#analyses/graded/index';
import { VOID } from '#numerics/materials/material';
import { fractionAt, surveyProfile } from '#numerics/math/profile';
import { layerOf, materialPair } from '#numerics/meanfield/graded/layer';
import { ALUMINIUM, gradedPoint, HDPE, runGraded } from './points.js';

const between = (min, max) => fc.double({ min, max, noNaN: true });

test("a layer's expansion obeys Levin's relation, with or without interaction", () => {
  const inputs = [between(3, 300), between(0, 0.45), between(0, 0.6), fc.boolean()];
  const property = fc.property(...inputs, (E, nu, fraction, pairInteraction) => {
    const matrix = { E: 1, nu: 0.3, cte: 2 };
    const pair = materialPair({ matrix, particle: { E: 2 * E, nu, cte: 1 }, pairInteraction });
    const layer = layerOf(pair, fraction);
    const [outer, inner] = [0.4, (1 - 2 * nu) / (2 * E)];
    const levin = 2 - (layer.compliance.hydrostatic - outer) / (inner - outer);
    expect(layer.cte).toBeCloseTo(levin, 12);
  });
  fc.assert(property, { seed: 1 });
});

test('the bare matrix follows its hardening law, and keeps its volume as it flows', () => {
  const { curves } = runGraded({ fraction: 0, load: { stress: { s33: -30 }, steps: 4 } }).details;
  const plastic = -(((30 - 17.6) / 67.5) ** (1 / 0.5444));
  expect(curves.map(({ stress33 }) => stress33)).toEqual([0, -7.5, -15, -22.5, -30]);
  expect(curves[4].strain33).toBeCloseTo(-30 / 550 + plastic, 12);
  expect(curves[4].strain11).toBeCloseTo((0.3 * 30) / 550 - plastic / 2, 12);
});

test('the unit of stress changes nothing', () => {
  const scaled = (factor) =>
    runGraded({
      matrix: {
        ...HDPE,
        elasticity: { E: 550 * factor, nu: 0.3 },
        plasticity: { yieldStress: 17.6 * factor, h: 67.5 * factor, q: 0.5444 },
      },
      material: { ...ALUMINIUM, elasticity: { E: 70000 * factor, nu: 0.33 } },
      fraction: 0.2,
      profile: 'linear',
      load: { temperatureChange: 20 },
    }).values;
  expect(scaled(1e6).offsetYieldStrain).toBeCloseTo(scaled(1e-6).offsetYieldStrain, 12);
});

test.each([
  ['equal bulk moduli', { E: 550 * 1.5, nu: 0.2 }],
  ['softer particles', { E: 100, nu: 0.3 }],
])('heating acts through the misfit stress with %s', (_, elasticity) => {
  const particle = { ...elasticity, cte: 24e-6 };
  const matrix = { ...HDPE.elasticity, cte: 180e-6 };
  const nearby = { ...particle, E: particle.E * (1 + 1e-7) };
  const pairOf = (inner) => materialPair({ matrix, particle: inner, stressNorm: 'ju-chen' });
  const pair = pairOf(nearby);
  const [outer, inner] = [pair.matrixStiffness.hydrostatic, pair.particleStiffness.hydrostatic];
  const misfitStress = (outer * inner * pair.cteMisfit) / (inner - outer);
  expect(pair.normMisfit / Math.sqrt(pair.normGain.hydrostatic) / misfitStress).toBeCloseTo(1, 6);
  expect(Math.abs(pairOf(particle).normMisfit / pair.normMisfit)).toBeCloseTo(1, 6);
});

test('voids soften the matrix and leave its expansion alone', () => {
  const { values } = runGraded({ material: VOID, fraction: 0.2 });
  expect(values.overallModulus).toBeLessThan(0.8 * 550);
  expect(values.overallCte).toBeCloseTo(180e-6, 15);
  expect(values.offsetYieldStress).toBeLessThan(19.89);
});

describe('profiles', () => {
  test.each(['uniform', 'linear', 'sigmoid'])('%s is scaled to the mean fraction', (profile) => {
    expect(surveyProfile(profile, 0.2).mean).toBeCloseTo(0.2, 12);
  });

  test('a table is joined by straight lines, may jump, and is level beyond its ends', () => {
    const table = [
      [0.2, 0.1],
      [0.6, 0.3],
      [0.6, 0.5],
      [0.8, 0.4],
    ];
    const fractions = [0, 0.4, 0.7, 1].map((position) => fractionAt({ table }, position, 0));
    expect(fractions).toEqual([0.1, 0.2, 0.45, 0.4].map((value) => expect.closeTo(value, 12)));
  });
});

describe('warnings', () => {
  test.each([
    [
      { fraction: 0.3, load: { temperatureChange: -400 } },
      /temperature change alone yields 200 of 200/,
    ],
    [{ fraction: 0.4, profile: 'linear' }, /more than 0.5 of particles/],
    [{ fraction: 0.1, profile: { polynomial: [0.3] } }, /volumeFraction is not used/],
    [{ fraction: 0.1, load: { stress: { s33: 200 } } }, /small-strain/],
  ])('%j', (settings, warning) => {
    expect(runGraded(settings).warning).toMatch(warning);
  });

  test("none for the paper's cases", () => {
    const load = { temperatureChange: 30, stress: { s33: 35 } };
    expect(runGraded({ fraction: 0.25, profile: 'linear', load }).warning).toBeUndefined();
  });
});

test.each([
  [{ profile: 'linear' }, /needs the mean fraction/],
  [{ fraction: 0.6, profile: 'linear' }, /reaches a fraction of 1.2/],
  [{ profile: { polynomial: [0.1, -0.2] } }, /reaches a fraction of -0.1/],
  [{ fraction: 0.5, profile: 'linear', material: VOID }, /nothing carries the stress/],
  [{ fraction: 0.1, material: HDPE }, /particles stay elastic/],
  [{ fraction: 0.1, material: {} }, /isotropic constants/],
  [{ fraction: 0.1, matrix: { ...HDPE, plasticity: { yieldStress: 1, h: 0, q: 1 } } }, /harden/],
  [{ fraction: 0.1, matrix: { ...HDPE, cte: undefined }, load: { temperatureChange: 1 } }, /cte/],
  [
    { fraction: 0.1, stressNorm: 'teng', material: { elasticity: { E: 500, nu: 0.45 } } },
    /ju-chen/,
  ],
])('refuses case %#', (settings, message) => {
  expect(gradedAnalysis.check(gradedPoint(settings), {})).toEqual([
    { path: expect.any(Array), message: expect.stringMatching(message) },
  ]);
});
