// The elastic and conduction analyses on voxels, as a campaign sees them.

import { describe, expect, test } from 'vitest';
import { campaignFrom } from '#campaign/load';
import { InputError } from '#errors';
import { COMPONENT_NAMES, stiffnessFromVoigt } from '#numerics/materials/mandel';
import { moduliOf, stiffnessOf } from '#numerics/materials/properties';
import { combine, invert, multiply } from '#numerics/math/matrices';
import { generateCell, homogenize } from '#operations/solve-cell';
import { sampleCost } from '#sample/cost';
import { CASES, sphereCell } from '#test/numerics/solvers/voxel/support';
import { homogenizeCell } from '#test/support/solve';

const MATRIX = { E: 75, nu: 0.3, cte: 23e-6, conductivity: 2 };
const PARTICLE = { E: 400, nu: 0.2, cte: 4e-6, conductivity: 20 };

const campaignOf = (analysis, particles = {}) => ({
  name: 'voxels',
  matrix: MATRIX,
  particles: { material: PARTICLE, shape: 'sphere', count: 4, volumeFraction: 0.2, ...particles },
  analysis: { type: 'elastic', ...analysis },
});

const pointOf = async (campaign) => (await campaignFrom(campaign, { needs: 'all' })).points[0];

function meanOf({ cellData }, name, component = 0) {
  const { values, components = [''] } = cellData.find((field) => field.name === name);
  const own = values.filter((_, at) => at % components.length === component);
  return own.reduce((sum, value) => sum + value) / own.length;
}

test('a fraction of 0 gives the matrix', async () => {
  const { row } = await homogenize(campaignOf({}, { volumeFraction: 0 }));
  expect(row).toMatchObject({
    status: 'ok',
    warning: null,
    young: expect.closeTo(75, 4),
    poisson: expect.closeTo(0.3, 6),
  });
  expect(row.cte11 / MATRIX.cte).toBeCloseTo(1, 5);
});

test('pores leave the expansion of the solid', async () => {
  const { row } = await homogenize(campaignOf({ accuracy: 0.02 }, { material: 'void' }));
  expect(row.cte22 / MATRIX.cte).toBeCloseTo(1, 3);
  expect(Math.abs(row.cte12 / MATRIX.cte)).toBeLessThan(1e-3);
});

test('a missed accuracy keeps the row, with its estimate and a warning', async () => {
  const { row } = await homogenize(campaignOf({ accuracy: 1e-4, maxResolution: 16 }));
  expect(row).toMatchObject({
    status: 'ok',
    resolution: 16,
    warning: expect.stringContaining('not met'),
  });
  expect(row.discretizationError).toBeGreaterThan(1e-4);
});

test('a contrast beyond single precision is unconverged, and is not refined', async () => {
  const fibre = {
    shape: 'fibre',
    arrangement: 'square',
    count: 1,
    material: { E: 75e10, nu: 0.2 },
  };
  const { row } = await homogenize(campaignOf({ maxResolution: 80 }, fibre));
  expect(row).toMatchObject({ status: 'unconverged', resolution: 64, discretizationError: null });
  expect(row.reason).toContain('contrast');
});

describe('memory', () => {
  test.each(['resolution', 'maxResolution'])(
    'too large a %s is refused with the campaign',
    async (field) => {
      await expect(pointOf(campaignOf({ [field]: 512 }))).rejects.toThrow(
        new RegExp(`analysis.${field} = 512.*about 2\\d GB`),
      );
    },
  );

  test('and with a given cell', async () => {
    const solving = homogenize(campaignOf({ resolution: 2048 }), { cell: sphereCell(0.3) });
    await expect(solving).rejects.toThrow(InputError);
    await expect(solving).rejects.toThrow(/would need about 1,\d00 GB/);
  });

  test('256³ is accepted, and so is a far finer layer of fibres', async () => {
    const fibres = { shape: 'fibre', arrangement: 'square', count: 1 };
    for (const campaign of [
      campaignOf({ resolution: 256 }),
      campaignOf({ resolution: 4096 }, fibres),
    ]) {
      expect(sampleCost(await pointOf(campaign)).bytes).toBeLessThan(4e9);
    }
  });

  test('the cost covers what the kernels take', async () => {
    const campaign = campaignOf({ resolution: 48 });
    const point = await pointOf(campaign);
    const { system } = homogenizeCell('elastic', await generateCell(campaign), point.phases, {
      resolution: 48,
    });
    const share = system.layout.bytes / sampleCost(point).bytes;
    expect(share).toBeGreaterThan(0.7);
    expect(share).toBeLessThan(1);
  });
});

describe('local fields', () => {
  const fibres = { shape: 'fibre', count: 3 };

  test.each([{}, fibres])('average to the load and to the stiffness, for %o', async (particles) => {
    const { row, fields } = await homogenize(campaignOf({ resolution: 12 }, particles), {
      fields: true,
    });
    COMPONENT_NAMES.forEach((load, j) => {
      for (let i = 0; i < 6; i++) {
        const stiffness = row[`c${Math.min(i, j) + 1}${Math.max(i, j) + 1}`];
        expect(Math.abs(meanOf(fields, `stressUnderE${load}`, i) - stiffness)).toBeLessThan(
          2e-4 * row.c11,
        );
        expect(meanOf(fields, `strainUnderE${load}`, i)).toBeCloseTo(
          i === j ? (i < 3 ? 1 : 0.5) : 0,
          5,
        );
      }
    });
    expect(meanOf(fields, 'fraction')).toBeCloseTo(0.2, 5);
  });

  test('of pure shear have √3 times the stress as their von Mises stress', async () => {
    const { fields } = await homogenize(campaignOf({ resolution: 8 }, { material: MATRIX }), {
      fields: true,
    });
    expect(meanOf(fields, 'vonMisesUnderE23') / moduliOf(MATRIX).shear).toBeCloseTo(
      Math.sqrt(3),
      5,
    );
  });

  test('of conduction have the flux against the gradient', async () => {
    const { row, fields } = await homogenize(
      campaignOf({ type: 'conduction', resolution: 12 }, fibres),
      { fields: true },
    );
    expect(meanOf(fields, 'gradientUnderG2', 1)).toBeCloseTo(1, 5);
    expect(meanOf(fields, 'fluxUnderG2', 1) / row.k22).toBeCloseTo(-1, 3);
  });
});

describe('phase stresses', () => {
  test("have the mean that Hill's relation takes from the converged stiffness", async () => {
    const { cell, expected } = CASES.find(({ id }) => id === 'sc-30');
    const [matrix, particle] = [MATRIX, PARTICLE].map((elasticity) =>
      invert(stiffnessOf({ elasticity })),
    );
    const overall = invert(stiffnessFromVoigt(Float64Array.from(expected)));
    const [carried] = multiply(
      invert(combine(1, particle, -1, matrix)),
      combine(1, overall, -1, matrix),
    );
    const { row } = await homogenize(campaignOf({ phaseStress: true }), { cell });
    expect(Math.abs((0.3 * row.particleStress11) / carried - 1)).toBeLessThan(0.01);
    expect(0.3 * row.particleStress11 + 0.7 * row.matrixStress11).toBeCloseTo(1, 3);
  });

  test.each([
    ['ceramic', PARTICLE],
    ['soft', { E: 20, nu: 0.4 }],
  ])('are nearly uniform in a lone %s sphere, as Eshelby found', async (_, material) => {
    const campaign = campaignOf({ phaseStress: true, resolution: 32 }, { material });
    const { row } = await homogenize(campaign, { cell: sphereCell(0.25) });
    expect(row.particleVonMisesP99 / row.particleVonMises).toBeGreaterThan(1);
    expect(row.particleVonMisesP99 / row.particleVonMises).toBeLessThan(1.15);
  });

  test('are zero in a pore', async () => {
    const { row } = await homogenize(
      campaignOf({ phaseStress: true, resolution: 16 }, { material: 'void' }),
    );
    expect([row.particleStress11, row.particleVonMisesP99]).toEqual([0, 0]);
    expect(row.matrixStress11).toBeCloseTo(1 / 0.8, 3);
    expect(row.matrixVonMisesP99).toBeGreaterThan(1.5);
  });
});
