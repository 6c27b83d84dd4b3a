// Results that mathematics fixes: limits, bounds, relations and symmetries.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  INDEX_PAIRS,
  isotropicPart,
  stiffnessFromVoigt,
  stiffnessToVoigt,
} from '#numerics/materials/mandel';
import { VOID } from '#numerics/materials/material';
import { conductivityOf, moduliOf, stiffnessOf } from '#numerics/materials/properties';
import { apply, combine, invert, matrixOf, scale } from '#numerics/math/matrices';
import { tensorDistance } from '#numerics/solvers/refinement';
import { homogenizeCell } from '#test/support/solve';
import {
  CARBON,
  CELLS,
  CERAMIC,
  EPOXY,
  GLASS,
  METAL,
  phasesOf,
  relativeGap,
  sphereCell,
} from './support.js';

/** Of 32-bit floats, after some tens of iterations. */
const ROUNDING = 1e-5;

const voigtOf = (material, rotation) => stiffnessToVoigt(stiffnessOf(material, rotation));
const moduliFrom = ({ tensor }) => isotropicPart(stiffnessFromVoigt(tensor));
const radiusFor = (fraction) => Math.cbrt((3 * fraction) / (4 * Math.PI));

describe.each([{}, { resolution: 10 }])('with %o', (settings) => {
  test.each([
    ['equal phases', CELLS['unequal-box'], METAL],
    ['no particles', { size: [1, 2, 3], particles: [] }, CERAMIC],
  ])('%s give the matrix', (_, cell, material) => {
    const phases = phasesOf(METAL, material);
    const elastic = homogenizeCell('elastic', cell, phases, settings);
    const conduction = homogenizeCell('conduction', cell, phases, settings);
    expect(tensorDistance(elastic.tensor, voigtOf(METAL))).toBeLessThan(1e-6);
    expect(elastic.thermalStress[0] / (-3 * 62.5 * METAL.cte)).toBeCloseTo(1, 5);
    expect(tensorDistance(conduction.tensor, conductivityOf(METAL))).toBeLessThan(1e-6);
    expect(elastic.discretizationError ?? 0).toBeLessThan(1e-6);
    expect(elastic.iterationError).toBeLessThan(1e-6);
  });
});

test('the moduli lie within the bounds of Hashin and Shtrikman', () => {
  const logContrast = fc.integer({ min: -30, max: 25 });
  const poisson = fc.integer({ min: 0, max: 45 });
  const percent = fc.integer({ min: 5, max: 35 });
  const bounded = (tenths, matrixNu, particleNu, filled) => {
    const materials = [
      { E: 1, nu: matrixNu / 100 },
      { E: 10 ** (tenths / 10), nu: particleNu / 100 },
    ];
    const moduli = materials.map(moduliOf);
    const fraction = filled / 100;
    const mean = (name, shift) =>
      1 / ((1 - fraction) / (moduli[0][name] + shift) + fraction / (moduli[1][name] + shift)) -
      shift;
    const [lower, upper] = [Math.min, Math.max].map((extreme) => {
      const [bulk, shear] = ['bulk', 'shear'].map((name) =>
        extreme(moduli[0][name], moduli[1][name]),
      );
      const shearShift = (shear * (9 * bulk + 8 * shear)) / (6 * (bulk + 2 * shear));
      return { bulk: mean('bulk', (4 * shear) / 3), shear: mean('shear', shearShift) };
    });
    const phases = phasesOf(...materials.map((elasticity) => ({ elasticity })));
    const result = homogenizeCell('elastic', sphereCell(radiusFor(fraction)), phases, {
      accuracy: 0.01,
    });
    const found = moduliFrom(result);
    const slack = result.discretizationError;
    expect(found.bulk).toBeGreaterThan((1 - slack) * lower.bulk);
    expect(found.bulk).toBeLessThan((1 + slack) * upper.bulk);
    // For a cubic cell the bounds hold for the mean of the tensor from below, and of its inverse from above.
    const inverse = isotropicPart(invert(stiffnessFromVoigt(result.tensor)));
    expect(found.shear).toBeGreaterThan((1 - slack) * lower.shear);
    expect(1 / (4 * inverse.shear)).toBeLessThan((1 + slack) * upper.shear);
  };
  fc.assert(fc.property(logContrast, poisson, poisson, percent, bounded), { seed: 6, numRuns: 20 });
});

test.each([
  ['ceramic in metal', METAL, CERAMIC],
  ['glass in epoxy', EPOXY, GLASS],
  ['epoxy in metal', METAL, EPOXY],
])("the expansion of %s obeys Levin's relation", (_, matrix, particle) => {
  // The relation holds on any grid, so only the iteration's share of the accuracy is left.
  const accuracy = 0.005;
  const cell = CELLS['tilted-spheroid'];
  const { tensor, thermalStress } = homogenizeCell('elastic', cell, phasesOf(matrix, particle), {
    accuracy,
  });
  const [first, second] = [matrix, particle].map(
    ({ elasticity }) => 1 / (3 * moduliOf(elasticity).bulk),
  );
  const unit = Float64Array.of(1, 1, 1, 0, 0, 0);
  const slope = (particle.cte - matrix.cte) / (second - first);
  const expected = combine(matrix.cte - slope * first, unit, slope, apply(invert(tensor), unit));
  expect(relativeGap(scale(-1, apply(invert(tensor), thermalStress)), expected)).toBeLessThan(
    accuracy / 10,
  );
});

test("phases of one shear modulus have Hill's bulk modulus, whatever their shape", () => {
  const [matrix, particle] = [0.1, 0.45].map((nu) => ({ elasticity: { E: 2 * (1 + nu), nu } }));
  const cell = CELLS['tilted-spheroid'];
  const fraction = (4 / 3) * Math.PI * 2 * 0.24 ** 3;
  const [first, second] = [matrix, particle].map(
    ({ elasticity }) => moduliOf(elasticity).bulk + 4 / 3,
  );
  const found = moduliFrom(
    homogenizeCell('elastic', cell, phasesOf(matrix, particle), { resolution: 15 }),
  );
  expect(found.shear).toBeCloseTo(1, 5);
  expect((found.bulk + 4 / 3) * ((1 - fraction) / first + fraction / second)).toBeCloseTo(1, 4);
});

test.each([
  ['a solid core', 30, 0.3],
  ['a hollow core', 0, 3],
])('a coated sphere with %s that matches the matrix is not seen', (_, core, shell) => {
  const coreShare = 1 / 1.25 ** 3;
  const neutral = shell * (1 + (3 * coreShare) / ((core + 2 * shell) / (core - shell) - coreShare));
  const phases = {
    matrix: { conductivity: neutral },
    families: [{ material: { conductivity: core }, coating: { conductivity: shell } }],
  };
  const result = homogenizeCell('conduction', sphereCell(0.32, { coatingRatio: 0.25 }), phases, {});
  expect(tensorDistance(result.tensor, conductivityOf(phases.matrix))).toBeLessThan(
    result.discretizationError,
  );
});

describe('fibres', () => {
  const fibre = { shape: 'fibre', center: [0, 0.3, 0.6], radius: 0.38 };
  const cell = { size: [0.3, 1, 1], particles: [fibre] };

  test('are one layer of voxels, which gives what many layers give', () => {
    const speck = { shape: 'sphere', center: [0.1, 0.8, 0.1], radius: 1e-4 };
    const cube = { ...cell, size: [1, 1, 1] };
    const solve = (one) =>
      homogenizeCell('elastic', one, phasesOf(EPOXY, CARBON), { resolution: 16 });
    const layered = solve({ ...cube, particles: [fibre, speck] });
    const flat = solve(cell);
    expect([flat, layered].map(({ system }) => system.grid.shape)).toEqual([
      [1, 16, 16],
      [16, 16, 16],
    ]);
    expect(tensorDistance(flat.tensor, layered.tensor)).toBeLessThan(1e-4);
  });

  test("obey Keller's reciprocal relation, and the rule of mixtures along themselves", () => {
    const [direct, swapped] = [20, 1 / 20].map(
      (conductivity) =>
        homogenizeCell('conduction', cell, phasesOf({ conductivity: 1 }, { conductivity }), {
          accuracy: 0.001,
        }).tensor,
    );
    expect(Math.abs(direct[4] * swapped[8] - 1)).toBeLessThan(0.002);
    expect(direct[0] / (1 + 19 * Math.PI * 0.38 ** 2)).toBeCloseTo(1, 5);
  });
});

describe.each([
  ['carbon in epoxy', phasesOf(EPOXY, CARBON)],
  ['voids', phasesOf(METAL, VOID)],
])('for %s', (_, phases) => {
  const size = [1, 2, 0.5];
  const spheroid = { shape: 'spheroid', center: [0.2, 0.9, 0.1], radius: 0.13, aspectRatio: 3 };
  const sphere = { shape: 'sphere', center: [0.7, 1.7, 0.3], radius: 0.2 };
  const cell = { size, particles: [{ ...spheroid, rotation: [0.8, 0.2, 0.4, -0.4] }, sphere] };
  const solve = (one, given = phases, settings = { resolution: 16 }) =>
    homogenizeCell('elastic', one, given, settings);
  const moved = (change, newSize = size) => ({
    size: newSize,
    particles: cell.particles.map((one) => ({ ...one, ...change(one) })),
  });
  const shifted = (by) =>
    moved(({ center }) => ({ center: center.map((at, axis) => (at + by[axis]) % size[axis]) }));

  test('a shift by whole voxels changes nothing', () => {
    expect(
      tensorDistance(solve(shifted([5 / 16, 19 / 16, 3 / 16])).tensor, solve(cell).tensor),
    ).toBeLessThan(ROUNDING);
  });

  test('any shift stays within the estimates', () => {
    const [here, there] = [cell, shifted([0.137, 0.771, 0.259])].map((one) =>
      solve(one, phases, { accuracy: 0.01 }),
    );
    expect(tensorDistance(there.tensor, here.tensor)).toBeLessThan(here.discretizationError);
  });

  test('a swap of axes swaps the entries', () => {
    const cycled = ([x, y, z]) => [z, x, y];
    // The product of the turn that takes x to y, y to z and z to x with the particle's own.
    const turned = ([w, x, y, z]) =>
      [w - x - y - z, w + x + z - y, w + y + x - z, w + z + y - x].map((part) => part / 2);
    const swapped = moved(
      ({ center, rotation = [1, 0, 0, 0] }) => ({
        center: cycled(center),
        rotation: turned(rotation),
      }),
      cycled(size),
    );
    const { tensor } = solve(swapped);
    const next = INDEX_PAIRS.map((_pair, k) => (k < 3 ? (k + 1) % 3 : 3 + ((k + 1) % 3)));
    const back = matrixOf(6, (i, j) => tensor[6 * next[i] + next[j]]);
    expect(tensorDistance(back, solve(cell).tensor)).toBeLessThan(1e-4);
  });

  test('a change of units changes nothing', () => {
    const inMetres = (lengths) => lengths.map((length) => 1e-6 * length);
    const small = moved(
      ({ center, radius }) => ({ center: inMetres(center), radius: 1e-6 * radius }),
      inMetres(size),
    );
    const inPascal = ({ elasticity }) => ({
      elasticity: Object.fromEntries(
        Object.entries(elasticity).map(([name, value]) => [
          name,
          name.startsWith('nu') ? value : 1e9 * value,
        ]),
      ),
    });
    const stiff = phasesOf(inPascal(phases.matrix), inPascal(phases.families[0].material));
    const [bare, si] = [
      solve(cell, phases, { accuracy: 0.02 }),
      solve(small, stiff, { accuracy: 0.02 }),
    ];
    expect(si.resolution).toBe(bare.resolution);
    expect(tensorDistance(scale(1e-9, si.tensor), bare.tensor)).toBeLessThan(ROUNDING);
  });
});

test('an anisotropic particle turns with its orientation', () => {
  const rotation = [0.8, 0.2, 0.4, -0.4];
  // Maxwell's formula holds along each of the sphere's own axes.
  const fraction = (4 / 3) * Math.PI * 0.15 ** 3;
  const maxwell = (ratio) => 30 * (1 + (3 * fraction) / ((ratio + 2) / (ratio - 1) - fraction));
  const expected = conductivityOf(
    { conductivity: { L: maxwell(100 / 30), T: maxwell(10 / 30) } },
    rotation,
  );
  const { tensor } = homogenizeCell(
    'conduction',
    sphereCell(0.15, { rotation }),
    phasesOf(CERAMIC, CARBON),
    { accuracy: 2e-4 },
  );
  expect(tensorDistance(tensor, expected)).toBeLessThan(2e-4);
});
