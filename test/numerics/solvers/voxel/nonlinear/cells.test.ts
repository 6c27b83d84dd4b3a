import { describe, expect, test } from 'vitest';
import { elasticAnalysis } from '#analyses/linear/elastic';
import { loadingAnalysis } from '#analyses/loading/index';
import { VOID } from '#numerics/materials/material';
import { sampleInput } from '#test/support/solve';
import {
  CERAMIC,
  DAMAGING,
  expectNear,
  load,
  loadingPoint,
  PLASTIC,
  SPHERE_CELL,
} from './cases.js';

const TENSION = { strain: { e11: 0.01 }, others: 'free', steps: 4 };
const CARBON = {
  elasticity: { EL: 230000, ET: 15000, nuLT: 0.2, nuTT: 0.3, GLT: 20000 },
  cte: { L: -1e-6, T: 1e-5 },
};
const RUBBER = { elasticity: { E: 500, nu: 0.45 }, cte: 1e-4 };

const MIXED_CELL = {
  size: [1.3, 1, 0.9],
  particles: [
    {
      shape: 'spheroid',
      radius: 0.15,
      aspectRatio: 2,
      center: [0.3, 0.3, 0.3],
      rotation: [0.8, 0, 0.36, 0.48],
    },
    { shape: 'sphere', radius: 0.2, center: [0.9, 0.75, 0.6], family: 1, coatingRatio: 0.2 },
  ],
};
const FIBRE_CELL = {
  size: [1, 1, 1.2],
  particles: [{ shape: 'fibre', radius: 0.3, center: [0, 0.4, 0.5] }],
};

describe.each([
  ['a stiff sphere', SPHERE_CELL, [{ material: CERAMIC }]],
  [
    'a near-rigid sphere',
    SPHERE_CELL,
    [{ material: { ...CERAMIC, elasticity: { E: 1e12, nu: 0.2 } } }],
  ],
  ['a void', SPHERE_CELL, [{ material: VOID }]],
  ['a fibre', FIBRE_CELL, [{ material: CARBON }]],
  [
    'anisotropic and coated particles',
    MIXED_CELL,
    [{ material: CARBON }, { material: CERAMIC, coating: DAMAGING }],
  ],
  ['a soft coating', MIXED_CELL, [{ material: VOID }, { material: CERAMIC, coating: RUBBER }]],
])('with %s', (_, cell, families) => {
  const firstStep = (path) =>
    load({ cell }, { families, resolution: 9, load: { ...path, steps: 1 } }).curve[1];

  test('the first slope is that of the elastic analysis', () => {
    const analysis = { type: 'elastic', solver: 'voxel', resolution: 9 };
    const point = { phases: { matrix: PLASTIC, families }, analysis };
    const elastic = elasticAnalysis.run(sampleInput({ point, cell })).values;
    const stretched = firstStep({ strain: { e22: 1e-6 } });
    const sheared = firstStep({ strain: { e13: 1e-6 } });
    const pulled = firstStep({ stress: { s33: 0.1 }, others: 'free' });
    const heated = firstStep({ temperatureChange: 0.01, others: 'free' });
    expectNear(stretched.stress22, elastic.c22 * 1e-6, 1e-4);
    expectNear(stretched.stress11, elastic.c12 * 1e-6, 2e-4);
    expectNear(sheared.stress13, 2 * elastic.c55 * 1e-6, 1e-4);
    expectNear(pulled.strain33, 0.1 / elastic.e3, 1e-4);
    expectNear(heated.strain11, 0.01 * elastic.cte11, 3e-4);
  });

  test('a load cycle converges, and leaves a lasting strain', () => {
    const path = [
      { strain: { e33: 0.01 }, others: 'free', steps: 3 },
      { stress: { s33: 0 }, steps: 2 },
    ];
    const { status, curve } = load({ cell }, { families, resolution: 8, load: path });
    expect(status).toBe('ok');
    expect(Math.abs(curve[5].stress33)).toBeLessThan(1e-4 * curve[3].stress33);
    expect(curve[5].strain33).toBeGreaterThan(0.005);
    expect(curve[5].strain33).toBeLessThan(0.01);
  });
});

test('units of length and stress change nothing', () => {
  const scaled = (length, stress) => {
    const particles = SPHERE_CELL.particles.map((sphere) => ({
      ...sphere,
      radius: sphere.radius * length,
      center: sphere.center.map((x) => x * length),
    }));
    const matrix = {
      elasticity: { E: 75000 * stress, nu: 0.33 },
      plasticity: { yieldStress: 46 * stress, h: 320 * stress, q: 0.265 },
    };
    const families = [{ material: { elasticity: { E: 420000 * stress, nu: 0.17 } } }];
    const cell = { size: [length, length, length], particles };
    return (
      load({ cell }, { matrix, families, resolution: 6, load: TENSION }).values.peakStress / stress
    );
  };
  expectNear(scaled(1e-9, 1e6), scaled(1e6, 1e-8), 1e-6);
});

test.each([
  ['plasticity', PLASTIC],
  ['damage', DAMAGING],
])('a run with %s resumes from any checkpoint to the same bits', (_, matrix) => {
  const path = [
    { ...TENSION, strain: { e11: 0.02 }, steps: 3 },
    { stress: { s11: 0 }, steps: 2 },
  ];
  const settings = { matrix, maxResolution: 8, load: path };
  const saved = [];
  const save = (state) => saved.push(structuredClone(state));
  const whole = load({ cell: SPHERE_CELL, checkpoint: { save } }, settings);
  expect(saved).toHaveLength(2 * 5);
  saved.forEach((restored, index) => {
    let steps = 0;
    const checkpoint = { restored, save: () => steps++ };
    expect(load({ cell: SPHERE_CELL, checkpoint }, settings)).toEqual(whole);
    expect(steps).toBe(saved.length - 1 - index);
  });
});

test('the fields average to the curve', () => {
  const settings = { matrix: DAMAGING, resolution: 8, load: { strain: { e23: 0.008 }, steps: 2 } };
  const { fields, curve } = load({ cell: SPHERE_CELL, wantFields: true }, settings);
  const field = (name) => fields.cellData.find((array) => array.name === name).values;
  const mean = (term) =>
    Array.from({ length: 512 }, (_, voxel) => term(voxel)).reduce((a, b) => a + b) / 512;
  const matrixShare = (voxel) => 1 - field('fraction')[voxel];
  const damage = mean((voxel) => field('damage')[voxel] * matrixShare(voxel)) / mean(matrixShare);
  expectNear(
    mean((voxel) => field('strain')[6 * voxel + 3]),
    0.008,
    1e-6,
  );
  expectNear(
    mean((voxel) => field('stress')[6 * voxel + 3]),
    curve[2].stress23,
    1e-4,
  );
  expectNear(damage, curve[2].damage, 1e-6);
});

test('two grids give a better curve than the finer alone, and bound its error', () => {
  const path = { strain: { e22: 0.01 }, others: 'free', steps: 2 };
  const run = (grid) => load({ cell: FIBRE_CELL }, { load: path, ...grid });
  const exact = run({ resolution: 96 }).values.peakStress;
  const plain = run({ resolution: 16 }).values;
  const { values, warning } = run({ maxResolution: 16, accuracy: 0.001 });
  expect(plain.discretizationError).toBeNull();
  expectNear(values.peakStress, exact, Math.abs(plain.peakStress / exact - 1) / 2);
  expectNear(values.peakStress, exact, values.discretizationError);
  expect(warning).toMatch(/above 0.1 % on a grid of 16/);
});

test('laws on the particles get columns of their own', () => {
  const settings = {
    matrix: CERAMIC,
    families: [{ material: PLASTIC }],
    resolution: 6,
    load: TENSION,
  };
  const point = loadingPoint(settings);
  const { values, curve } = load({ cell: SPHERE_CELL }, settings);
  const names = (columns) => columns.map(({ name }) => name).sort();
  expect(Object.keys(values).sort()).toEqual(names(loadingAnalysis.columns(point)));
  expect(Object.keys(curve[1]).sort()).toEqual(names(loadingAnalysis.detailColumns(point).curves));
  expect(values.plasticStrain).toBe(0);
  expect(values.particlePlasticStrain).toBeGreaterThan(0.01);
});

test.each([
  [{ load: { strain: { e11: 0.01 }, stress: { s11: 0 } } }, /e11 and s11 are both given/],
  [{ load: { stress: { s22: 0 } } }, /zero throughout/],
  [{ load: { temperatureChange: 5 }, matrix: { ...PLASTIC, cte: undefined } }, /needs the cte/],
  [{ load: TENSION, matrix: { ...PLASTIC, ...DAMAGING } }, /not both/],
  [{ load: TENSION, families: [{ material: { ...PLASTIC, ...CARBON } }] }, /isotropic/],
  [{ load: TENSION, families: [{ material: {} }] }, /elastic constants/],
  [{ load: TENSION, resolution: 16, accuracy: 0.01 }, /either resolution/],
  [{ load: TENSION, resolution: 400 }, /too large/],
])('refuses case %#', (settings, message) => {
  const preview = { features: () => ({ isOneLayer: false }) };
  expect(loadingAnalysis.check(loadingPoint(settings), preview)).toEqual([
    { path: expect.any(Array), message: expect.stringMatching(message) },
  ]);
});
