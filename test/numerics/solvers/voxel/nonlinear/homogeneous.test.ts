import { describe, expect, test } from 'vitest';
import { readReference } from '#test/support/reference';
import {
  DAMAGING,
  EMPTY_CELL,
  expectNear,
  load,
  PLASTIC,
  plasticStrainAt,
  rootOf,
  SPHERE_CELL,
} from './cases.js';

const damageCase = readReference('damage');
const OFFSET_STRESS = 46 + 320 * 0.002 ** 0.265;

describe.each([
  ['an empty cell', EMPTY_CELL],
  ["a cell whose particle is of the matrix's material", SPHERE_CELL],
])('%s', (_, cell) => {
  const run = (matrix, path) =>
    load({ cell }, { matrix, families: [{ material: { ...matrix } }], resolution: 6, load: path });

  test('follows the damage law in shear, through the peak, unloading and reloading', () => {
    const { input, expected, tolerance } = damageCase;
    const matrix = { elasticity: input.matrix, damage: { max: input.dMax, H: input.H } };
    const { curve } = run(
      matrix,
      input.strains.map((e23) => ({ strain: { e23 }, steps: 1 })),
    );
    expect(curve).toHaveLength(input.strains.length + 1);
    curve.slice(1).forEach((row, index) => {
      expectNear(row.damage, expected.d[index], tolerance.rel);
      expectNear(row.stress23, expected.sigma23[index], tolerance.rel);
      expectNear(row.vonMises, expected.mises[index], tolerance.rel);
    });
  });

  test('follows the damage law in a tensile test, past the peak', () => {
    const { curve, values } = run(DAMAGING, { strain: { e11: 0.04 }, others: 'free', steps: 80 });
    const damageAt = (strain) => 0.8 * (1 - Math.exp((-0.1 * 75000 * strain ** 2) / 2));
    const stressAt = (strain) => (1 - damageAt(strain)) * 75000 * strain;
    for (const { strain11, strain22, stress11 } of curve.slice(1)) {
      expectNear(stress11, stressAt(strain11), 1e-9);
      expectNear(strain22, -0.3 * strain11, 1e-9);
    }
    const offsetStrain = rootOf((strain) => damageAt(strain) * strain - 0.002, 0, 0.04);
    expectNear(values.offsetYieldStress, stressAt(offsetStrain), 1e-4);
  });

  test('hardens in tension, unloads elastically, and yields again in compression', () => {
    const { curve, values } = run(PLASTIC, [
      { strain: { e11: 0.01 }, others: 'free', steps: 4 },
      { stress: { s11: 0 }, steps: 2 },
      { stress: { s11: -160 }, steps: 4 },
    ]);
    const peak = rootOf((stress) => stress / 75000 + plasticStrainAt(stress) - 0.01, 0, 500);
    const [stretched, hardened] = [plasticStrainAt(peak), plasticStrainAt(160)];
    expectNear(curve[4].stress11, peak, 1e-9);
    expectNear(curve[4].strain22, (-0.33 * peak) / 75000 - stretched / 2, 1e-9);
    expectNear(curve[5].stress11, peak / 2, 1e-9);
    expectNear(curve[6].strain11, stretched, 1e-9);
    expectNear(curve[9].strain11, stretched - 120 / 75000, 1e-9);
    expectNear(curve[10].strain11, 2 * stretched - hardened - 160 / 75000, 1e-8);
    expectNear(values.plasticStrain, hardened, 1e-8);
    expectNear(values.peakStress, 160, 1e-9);
    expectNear(values.offsetYieldStress, OFFSET_STRESS, 1e-5);
  });
});

describe('a homogeneous cell', () => {
  const run = (path, matrix = PLASTIC) =>
    load({ cell: EMPTY_CELL }, { matrix, resolution: 2, load: path });

  test.each([{ e23: 0.01 }, { e11: -0.02 }, { e11: 0.01, e12: 0.01 }])(
    'has one offset stress under any strain: %j',
    (strain) => {
      expectNear(run({ strain, steps: 3 }).values.offsetYieldStress, OFFSET_STRESS, 1e-4);
    },
  );

  test('has no offset stress under pressure, or short of the offset', () => {
    const swollen = run({ strain: { e11: 0.03, e22: 0.03, e33: 0.03 } }, DAMAGING);
    expect(swollen.values.offsetYieldStress).toBeNull();
    expect(run({ strain: { e11: 0.002 }, others: 'free' }).values.offsetYieldStress).toBeNull();
  });

  test('holds the components that are not named at zero strain', () => {
    const last = run({ strain: { e11: 1e-4 }, stress: { s22: 0 }, steps: 1 }).curve[1];
    expect([last.strain33, last.strain23, last.strain13, last.strain12]).toEqual([0, 0, 0, 0]);
    expectNear(last.stress11, 7.5 / (1 - 0.33 ** 2), 1e-9);
    expect(last.stress22).toBeCloseTo(0, 8);
  });

  test('expands freely without stress, and yields if one direction is held', () => {
    const free = run({ temperatureChange: 200, others: 'free', steps: 2 }).curve[2];
    expectNear(free.strain33, 200 * 23e-6, 1e-9);
    expect(free.vonMises).toBeCloseTo(0, 8);
    const held = run({ temperatureChange: -200, strain: { e11: 0 }, others: 'free', steps: 2 });
    const stress = rootOf((s) => s / 75000 + plasticStrainAt(s) - 200 * 23e-6, 0, 500);
    expectNear(held.curve[2].stress11, stress, 1e-9);
    expectNear(held.values.offsetYieldStress, OFFSET_STRESS, 1e-4);
  });

  test('snaps through to the far branch under a stress above the softening peak', () => {
    const { curve, status } = run({ stress: { s23: 400 }, steps: 4 }, DAMAGING);
    const { strain23 } = curve[4];
    const shear = 75000 / 2.6;
    expect(status).toBe('ok');
    expect(strain23).toBeGreaterThan(0.0228);
    expectNear(
      2 * shear * strain23 * (0.2 + 0.8 * Math.exp(-0.2 * shear * strain23 ** 2)),
      400,
      1e-9,
    );
  });

  test('keeps the curve so far when the stress is more than it can carry', () => {
    const perfect = { ...PLASTIC, plasticity: { yieldStress: 46, h: 0, q: 1 } };
    const { status, reason, curve } = run(
      { stress: { s11: 100 }, others: 'free', steps: 10 },
      perfect,
    );
    expect(status).toBe('unconverged');
    expect(reason).toMatch(/^step 5 of 10 .* more than the cell can carry/);
    expect(curve.map(({ stress11 }) => Math.round(stress11))).toEqual([0, 10, 20, 30, 40]);
  });
});
