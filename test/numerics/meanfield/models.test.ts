import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { moduliOf } from '#numerics/materials/properties';
import { modelColumns, modelValues } from '#summary/models/columns';
import { dilutePoints } from '#summary/models/dilute-points';
import { CARBON, CERAMIC, EPOXY, estimates, expectNear, METAL, pointOf } from './support.js';

const VOID = { E: 0, nu: 0, conductivity: 0 };
const GLASS = { E: 72, nu: 0.22 };
const ANY_ELLIPSOID = [
  'moriTanaka',
  'reverseMoriTanaka',
  'meanMoriTanaka',
  'selfConsistent',
  'mrp',
];
const fibres = (material, volumeFraction = 0.6) => ({ shape: 'fibre', material, volumeFraction });
const numbersOf = (row) => Object.entries(row).filter(([, value]) => typeof value === 'number');

describe('any model', () => {
  const solid = fc.record({
    E: fc.integer({ min: -20, max: 20 }).map((tenths) => 10 ** (tenths / 10)),
    nu: fc.integer({ min: -20, max: 49 }).map((percent) => percent / 100),
    conductivity: fc.integer({ min: 1, max: 300 }),
  });
  const form = fc.record({
    shape: fc.constant('spheroid'),
    aspectRatio: fc.constantFrom(0.05, 0.5, 1, 3, 40),
    orientation: fc.constantFrom('random', 'aligned'),
    volumeFraction: fc.integer({ min: 1, max: 60 }).map((percent) => percent / 100),
  });

  it('lies within the Hashin-Shtrikman bounds, and those within Voigt and Reuss', () => {
    const property = fc.property(solid, solid, form, (matrix, material, particles) => {
      const row = estimates(matrix, { ...particles, material });
      for (const quantity of ['Bulk', 'Shear', 'Conductivity']) {
        for (const model of ANY_ELLIPSOID) {
          const order = ['reuss', 'hashinShtrikmanLower', model, 'hashinShtrikmanUpper', 'voigt'];
          const values = order.map((prefix) => row[prefix + quantity]);
          values.slice(1).forEach((value, rank) => {
            expect(value, `${model}${quantity}`).toBeGreaterThan(values[rank] * (1 - 1e-8));
          });
        }
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each([
    { material: { ...CERAMIC, cte: 1, conductivity: 5 }, volumeFraction: 0 },
    { material: VOID, volumeFraction: 0 },
    { material: { ...METAL, cte: 2, conductivity: 3 } },
    fibres({ ...METAL, cte: 2, conductivity: 3 }),
    fibres({ ...CARBON, cte: 1, conductivity: 5 }, 0),
  ])('gives the matrix where there is nothing else: %j', (particles) => {
    const row = estimates({ ...METAL, cte: 2, conductivity: 3 }, particles);
    const matrix = { Young: 75, Poisson: 0.3, E1: 75, E2: 75, Cte11: 2, Cte22: 2, K22: 3 };
    for (const [quantity, expected] of Object.entries({ ...matrix, Conductivity: 3 })) {
      for (const [name, value] of numbersOf(row).filter(([name]) => name.endsWith(quantity))) {
        expectNear(value, expected, {}, name);
      }
    }
    expect(numbersOf(row).filter(([name]) => name.endsWith('Young')).length).toBeGreaterThan(11);
  });

  it.each([1e-5, 1e9])('scales with moduli %s times as large', (factor) => {
    const scaled = ({ E, nu }) => ({ E: E * factor, nu });
    for (const form of [{}, { shape: 'fibre' }, { shape: 'spheroid', orientation: 'aligned' }]) {
      const plain = estimates(METAL, { ...form, material: CERAMIC });
      const row = estimates(scaled(METAL), { ...form, material: scaled(CERAMIC) });
      for (const [name, value] of numbersOf(plain).filter(([name]) => name.endsWith('Shear'))) {
        expectNear(row[name], value * factor, {}, name);
      }
    }
  });

  it('is the same for one family as for its two halves', () => {
    const spheroids = { shape: 'spheroid', aspectRatio: 4, material: CERAMIC };
    const whole = estimates(METAL, { ...spheroids, volumeFraction: 0.3 });
    const halves = estimates(
      METAL,
      [0.1, 0.2].map((volumeFraction) => ({ ...spheroids, volumeFraction })),
    );
    expect(halves.selfConsistentShear).not.toBeNull();
    for (const [name, value] of numbersOf(halves)) {
      expectNear(value, whole[name], {}, name);
    }
  });

  it('fills exactly the columns that it announces, whose names differ in more than case', () => {
    const point = pointOf(
      { ...EPOXY, cte: 1, conductivity: 1 },
      fibres({ ...CARBON, cte: 0, conductivity: 2 }),
    );
    const names = modelColumns(point).map(({ name }) => name);
    expect(Object.keys(modelValues(point, { summary: {}, dilute: [] }))).toEqual(names);
    expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(names.length);
  });
});

describe('a model that does not apply', () => {
  const coated = { coating: EPOXY, coatingRatio: 0.1 };
  it.each([
    ['moriTanaka', { shape: 'drilled-sphere' }, /replacement-mori-tanaka/],
    ['reverseMoriTanaka', { shape: 'cylinder' }, /does not cover a cylinder/],
    ['selfConsistent', { shape: 'crossed-spheroids' }, /does not cover/],
    ['replacementMoriTanaka', { shape: 'drilled-sphere' }, /dilute tensor is missing/],
    ['moriTanaka', { shape: 'spheroid', ...coated }, /spheres and fibres only/],
    ['selfConsistent', { shape: 'spheroid', orientation: 'planar' }, /aligned/],
    ['generalizedSelfConsistent', { shape: 'spheroid' }, /spheres alone/],
    ['mrpGsc', { shape: 'drilled-sphere' }, /spheres only/],
    ['mrp', { shape: 'fibre' }, /fibres/],
    ['mrp', coated, /without a coating/],
    ['ruleOfMixtures', {}, /fibres/],
    ['halpinTsai', {}, /longer than wide/],
  ])('%s gives null and a reason for %j', (model, particles, reason) => {
    const row = estimates(METAL, { material: CERAMIC, ...particles });
    expect(row[`${model}Shear`]).toBeNull();
    expect(row[`${model}Reason`]).toMatch(reason);
    expect(row.voigtShear).toBeGreaterThan(0);
  });

  it('flags a dilute estimate that has turned negative', () => {
    const row = estimates(METAL, { material: VOID, volumeFraction: 0.6 });
    expect(row).toMatchObject({ diluteYoung: null, diluteReason: expect.stringMatching(/stable/) });
  });
});

describe('thermal expansion', () => {
  const [matrix, material] = [
    { ...METAL, cte: 23e-6 },
    { ...CERAMIC, cte: 4e-6 },
  ];
  const [matrixBulk, particleBulk] = [METAL, CERAMIC].map((one) => moduliOf(one).bulk);
  const levin = (bulk) =>
    23e-6 - (19e-6 * (1 / bulk - 1 / matrixBulk)) / (1 / particleBulk - 1 / matrixBulk);

  it.each([{}, { shape: 'spheroid', aspectRatio: 5 }])("obeys Levin's relation for %j", (form) => {
    const row = estimates(matrix, { ...form, material });
    for (const model of ['voigt', 'reuss', 'dilute', ...ANY_ELLIPSOID]) {
      expectNear(row[`${model}Cte22`], levin(row[`${model}Bulk`]), {}, model);
    }
    expectNear(row.hashinShtrikmanLowerCte11, levin(row.hashinShtrikmanUpperBulk));
    expectNear(row.hashinShtrikmanUpperCte11, levin(row.hashinShtrikmanLowerBulk));
  });

  it('is that of the matrix where the particles are voids', () => {
    const row = estimates(matrix, { shape: 'spheroid', orientation: 'planar', material: VOID });
    expectNear(row.moriTanakaCte33, 23e-6);
    expect(row.reussCte11).toBeNull();
  });
});

describe('conductivity', () => {
  const conductors = (particles) => estimates({ conductivity: 1 }, particles, 1);

  it("is Maxwell's and Bruggeman's for spheres", () => {
    const row = conductors({ material: { conductivity: 10 } });
    for (const model of [
      'moriTanaka',
      'hashinShtrikmanLower',
      'generalizedSelfConsistent',
      'mrp',
    ]) {
      expectNear(row[`${model}Conductivity`], (12 + 0.6 * 9) / (12 - 0.3 * 9), {}, model);
    }
    const sum = (3 * 0.3 - 1) * 10 + (3 * 0.7 - 1);
    expectNear(row.selfConsistentConductivity, (sum + Math.sqrt(sum ** 2 + 80)) / 4);
  });

  it('is the geometric mean across fibres at equal fractions, as duality demands', () => {
    const row = conductors(fibres({ conductivity: 16 }, 0.5));
    expectNear(row.selfConsistentK22, 4);
    expectNear(row.selfConsistentK11, 8.5);
    expectNear(row.halpinTsaiK22, row.hashinShtrikmanLowerK22);
  });

  it('does not see a neutral coated sphere', () => {
    // An insulating core in this share of its shell conducts 2(1 − 1/8)/(2 + 1/8) as well.
    const coating = { conductivity: 17 / 14 };
    const row = conductors({ material: VOID, coating, coatingRatio: 1, volumeFraction: 0.05 });
    for (const model of ['dilute', 'moriTanaka', 'selfConsistent', 'generalizedSelfConsistent']) {
      expectNear(row[`${model}Conductivity`], 1, {}, model);
    }
  });

  it('ends where insulating spheres percolate', () => {
    expectNear(conductors({ material: VOID, volumeFraction: 0.6 }).selfConsistentConductivity, 0.1);
    expect(conductors({ material: VOID, volumeFraction: 0.7 }).selfConsistentConductivity).toBe(0);
  });
});

describe('fibres', () => {
  it('have the shear modulus of Christensen and Lo (1979) in the three-phase model', () => {
    const [fibre, matrix] = [GLASS, EPOXY].map((one) => moduliOf(one).shear);
    const [r, c, m, f] = [fibre / matrix, 0.6, 3 - 4 * EPOXY.nu, 3 - 4 * GLASS.nu];
    const common = 3 * c * (1 - c) ** 2 * (r - 1) * (r + f);
    const mixed = r * m - f;
    const a = common + (r * m + f * m - mixed * c ** 3) * (c * m * (r - 1) - (r * m + 1));
    const b =
      -common +
      0.5 * (m * r + (r - 1) * c + 1) * ((m - 1) * (r + f) - 2 * mixed * c ** 3) +
      (c / 2) * (m + 1) * (r - 1) * (r + f + mixed * c ** 3);
    const constant = common + (m * r + (r - 1) * c + 1) * (r + f + mixed * c ** 3);
    const x = estimates(EPOXY, fibres(GLASS)).generalizedSelfConsistentG23 / matrix;
    expect(Math.abs(a * x * x + 2 * b * x + constant)).toBeLessThan(1e-9 * constant);
  });

  it('come close to the hexagonal array of Sun and Vaidya (1996), which the bounds enclose', () => {
    const row = estimates(EPOXY, fibres(CARBON));
    const array = { E1: 142.95, E2: 9.181, G12: 5.819, G23: 3.33 };
    for (const [name, value] of Object.entries(array)) {
      expectNear(row[`generalizedSelfConsistent${name}`], value, { rel: 0.01 }, name);
      expectNear(row[`hashinShtrikmanLower${name}`], row[`moriTanaka${name}`], {}, name);
      expect(row[`hashinShtrikmanLower${name}`]).toBeLessThan(value + 0.005);
      expect(row[`hashinShtrikmanUpper${name}`]).toBeGreaterThan(value);
    }
  });

  it('follow the design formulas', () => {
    const row = estimates({ ...EPOXY, cte: 40 }, fibres({ ...CARBON, cte: { L: -1, T: 12 } }));
    expectNear(row.ruleOfMixturesE1, 142.92);
    expectNear(row.ruleOfMixturesE2, 1 / (0.6 / 14 + 0.4 / 4.8));
    expectNear(row.ruleOfMixturesNu12, 0.256);
    expectNear(row.ruleOfMixturesG23, 3.03, { abs: 0.005 });
    expectNear(row.ruleOfMixturesCte11, (-141 + 1.92 * 40) / 142.92);
    expectNear(row.ruleOfMixturesCte22, row.moriTanakaCte22, { rel: 0.05 });
    const eta = (14 / 4.8 - 1) / (14 / 4.8 + 2);
    expectNear(row.halpinTsaiE2, (4.8 * (1 + 1.2 * eta)) / (1 - 0.6 * eta));
    expectNear(row.halpinTsaiG12, row.moriTanakaG12);
    expectNear(row.halpinTsaiG23, row.moriTanakaG23);
  });

  it('are the limit of long spheroids', () => {
    const spheroids = {
      ...fibres(CARBON),
      shape: 'spheroid',
      aspectRatio: 1e6,
      orientation: 'aligned',
    };
    const [long, endless] = [spheroids, fibres(CARBON)].map((one) => estimates(EPOXY, one));
    for (const name of ['moriTanakaE1', 'selfConsistentE1', 'selfConsistentG23', 'halpinTsaiE2']) {
      expectNear(long[name], endless[name], { rel: 1e-6 }, name);
    }
  });
});

describe('a coating of the particle’s own material', () => {
  it.each([
    ['sphere', 3],
    ['fibre', 2],
  ])('makes a larger %s', (shape, dimensions) => {
    const [matrix, material] = [
      { ...EPOXY, cte: 5 },
      { ...GLASS, cte: 1 },
    ];
    const bare = estimates(matrix, { shape, material, volumeFraction: 0.2 * 1.2 ** dimensions });
    const coated = estimates(matrix, {
      shape,
      material,
      volumeFraction: 0.2,
      coating: material,
      coatingRatio: 0.2,
    });
    expect(coated.selfConsistentReason).toBeNull();
    for (const [name, value] of numbersOf(coated)) {
      expectNear(value, bare[name], { abs: 1e-12 }, name);
    }
  });
});

describe('the dilute points', () => {
  it('are the same for points that share a shape and two materials', () => {
    const work = (matrix, particles) =>
      dilutePoints(
        pointOf(matrix, { shape: 'drilled-sphere', material: CERAMIC, ...particles }),
      ).map(({ recipe, phases, analysis }) => JSON.stringify([recipe, phases, analysis]));
    const plain = work(METAL, {});
    expect(plain).toHaveLength(1);
    const others = { volumeFraction: 0.1, count: 7, orientation: 'planar', boreRatio: 1 / 3 };
    expect(work({ ...METAL, cte: 1 }, others)).toEqual(plain);
    expect(work(METAL, { boreRatio: 0.2 })).not.toEqual(plain);
    expect(work(EPOXY, {})).not.toEqual(plain);
    expect(work(METAL, { shape: 'spheroid' })).toEqual([]);
  });
});
