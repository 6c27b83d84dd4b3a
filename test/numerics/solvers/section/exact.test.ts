// Cells beyond the papers', against results that hold for any arrangement of fibres.

import { describe, expect, test } from 'vitest';
import { sectionSolver } from '#analyses/linear/section/index';
import { VOID } from '#numerics/materials/material';
import { stiffnessOf } from '#numerics/materials/properties';
import { apply, invert } from '#numerics/math/matrices';
import { arrayCell, entryError, fibre, fractionOf, METHODS, phasesOf, solve } from './cells.js';

const SOFT = { elasticity: { E: 3, nu: 0.35 }, cte: 6e-5, conductivity: 1 };
const GLASS = { elasticity: { E: 72, nu: 0.22 }, cte: 5e-6, conductivity: 50 };
/** Two unequal fibres, 5e-4 apart along no axis of the box, and across its edges. */
const PAIR = {
  size: [1, 1, 1],
  particles: [fibre(0.1, 0.9, 0.3), fibre(0.1 + 0.8 * 0.5005, 0.9 + 0.6 * 0.5005, 0.2)],
};

const relative = (actual, expected) => Math.abs(actual / expected - 1);

describe.each(METHODS)('%s', (method) => {
  test("phases of one shear modulus have Hill's plane bulk modulus", () => {
    const material = (nu) => ({ elasticity: { E: 2 * (1 + nu), nu } });
    const phases = phasesOf(material(0.1), material(0.45));
    const solution = solve('elastic', method, PAIR, phases, { accuracy: 0.02 });
    const [c22, c23, c33] = [7, 8, 14].map((at) => solution.tensor[at]);
    const modulus = (nu) => (2 - 2 * nu) / (1 - 2 * nu);
    const f = fractionOf(PAIR);
    const exact = 1 / ((1 - f) / modulus(0.1) + f / modulus(0.45)) - 1;
    expect(relative((c22 + 2 * c23 + c33) / 4, exact)).toBeLessThan(solution.discretizationError);
  });

  test("thermal expansion follows Levin's relation", () => {
    const phases = phasesOf(SOFT, GLASS);
    const solution = solve('elastic', method, PAIR, phases, { accuracy: 0.02 });
    const { tensor: stiffness, expansion, discretizationError } = solution;
    const shrinkage = ({ elasticity: { E, nu } }) => (1 - 2 * nu) / E;
    const slope = (GLASS.cte - SOFT.cte) / (shrinkage(GLASS) - shrinkage(SOFT));
    apply(invert(stiffness), [1, 1, 1, 0, 0, 0]).forEach((strain, k) => {
      const exact = slope * strain + (k < 3 ? SOFT.cte - slope * shrinkage(SOFT) : 0);
      expect(Math.abs(expansion[k] - exact)).toBeLessThan(discretizationError * expansion[1]);
    });
  });

  test("conduction across thin gaps obeys Keller's duality", () => {
    const [direct, dual] = [1000, 1 / 1000].map((conductivity) =>
      solve('conduction', method, PAIR, phasesOf(SOFT, { conductivity }), { accuracy: 0.03 }),
    );
    const [a, b] = [direct.tensor, dual.tensor];
    const error = direct.discretizationError + dual.discretizationError;
    const determinant = b[4] * b[8] - b[5] ** 2;
    const across = (k) => [k[4], k[5], k[7], k[8]];
    const exact = across(b).map((value) => value / determinant);
    expect(entryError(across(a), exact)).toBeLessThan(error);
    expect(relative(a[0], 1 + 999 * fractionOf(PAIR))).toBeLessThan(1e-9);
  });

  test("a square array of holes conducts as Rayleigh's series says", () => {
    const f = 0.4;
    const phases = phasesOf(SOFT, VOID);
    const solution = solve('conduction', method, arrayCell('square', f), phases, {
      accuracy: 1e-3,
    });
    // Perrins, McKenzie and McPhedran (1979), for a contrast of −1.
    const rest = (0.305827 * f ** 4) / (1 - 1.402958 * f ** 8) + 0.013362 * f ** 8;
    const exact = 1 - (2 * f) / (1 + f - rest);
    expect(relative(solution.tensor[4], exact)).toBeLessThan(solution.discretizationError);
  });

  test('a neutral coated fibre leaves the conductivity as it is', () => {
    const share = 1 / 1.3 ** 2;
    const contrast = (share * (20 - 0.5)) / (20 + 0.5);
    const neutral = (0.5 * (1 + contrast)) / (1 - contrast);
    const phases = phasesOf(...[neutral, 20, 0.5].map((conductivity) => ({ conductivity })));
    const cell = arrayCell('hexagonal', 0.4, { coatingRatio: 0.3 });
    const solution = solve('conduction', method, cell, phases, { accuracy: 0.005 });
    expect(relative(solution.tensor[8], neutral)).toBeLessThan(solution.discretizationError);
  });

  test('a few holes soften a plate by three times their fraction, and along them by once', () => {
    const f = 1e-3;
    const phases = phasesOf({ elasticity: { E: 1, nu: 0 } }, VOID);
    const { tensor: stiffness } = solve('elastic', method, arrayCell('square', f), phases, {
      resolution: 36,
    });
    const compliance = invert(stiffness);
    expect(relative(compliance[7] - 1, 3 * f)).toBeLessThan(0.03);
    expect(relative(1 / compliance[0], 1 - f)).toBeLessThan(1e-8);
  });

  test('a cell without fibres is its matrix', () => {
    const cell = { size: [1, 2, 1], particles: [] };
    const solution = solve('elastic', method, cell, phasesOf(SOFT, GLASS), { accuracy: 0.005 });
    expect(entryError(solution.tensor, stiffnessOf(SOFT))).toBeLessThan(1e-10);
    expect(relative(solution.expansion[1], SOFT.cte)).toBeLessThan(1e-10);
  });

  test('units, and where the box begins, change nothing', () => {
    const stiffnessAt = (length, modulus, shift) => {
      const particles = PAIR.particles.map(({ center, radius }) =>
        fibre(length * (center[1] + shift), length * center[2], length * radius),
      );
      const scaled = ({ elasticity: { E, nu } }) => ({ elasticity: { E: modulus * E, nu } });
      const cell = { size: [length, length, length], particles };
      const phases = phasesOf(scaled(SOFT), scaled(GLASS));
      const { tensor: stiffness } = solve('elastic', method, cell, phases, { resolution: 20 });
      return stiffness.map((value) => value / modulus);
    };
    const plain = stiffnessAt(1, 1, 0);
    expect(entryError(stiffnessAt(1e-9, 1e11, 0.37), plain)).toBeLessThan(1e-7);
    expect(entryError(stiffnessAt(1e6, 1e-3, -2.6), plain)).toBeLessThan(1e-7);
  });
});

test('finite elements and FVDAM agree within their estimates on a nearly incompressible matrix', () => {
  const phases = phasesOf({ elasticity: { E: 1, nu: 0.495 } }, GLASS);
  const [first, second] = ['fem', 'fvdam'].map((method) =>
    solve('elastic', method, arrayCell('square', 0.5), phases, { accuracy: 0.005 }),
  );
  const error = first.discretizationError + second.discretizationError;
  expect(entryError(first.tensor, second.tensor)).toBeLessThan(error);
});

test('a fixed section warns of locking', () => {
  const phases = phasesOf({ elasticity: { E: 1, nu: 0.49 } }, GLASS);
  const warnings = ['fem', 'fvdam'].map(
    (method) =>
      solve('elastic', method, arrayCell('square', 0.5), phases, { resolution: 10 }).warning,
  );
  expect(warnings).toEqual([expect.stringContaining('nearly incompressible'), undefined]);
});

test('a resolution too low for the fibres is raised, and the row says so', () => {
  const solution = solve('conduction', 'fem', PAIR, phasesOf(SOFT, GLASS), { resolution: 2 });
  expect(solution.warning).toContain('resolution 2 is too low');
  expect(solution.resolution).toBe(Math.round(Math.sqrt(solution.values.elements)));
});

test('what a section cannot solve is refused before any work', () => {
  const point = {
    analysis: { type: 'elastic', solver: 'rpim', resolution: 16 },
    recipe: { families: [{ shape: 'fibre' }] },
    phases: phasesOf(SOFT, GLASS),
  };
  const problems = (change, preview = {}) =>
    sectionSolver('rpim')
      .check({ ...point, ...change }, preview)
      .map(({ message }) => message)
      .join();
  expect(problems({})).toBe('');
  expect(problems({ recipe: { families: [{ shape: 'sphere' }] } })).toContain('not sphere');
  const image = { substitute: { field: 'image', noun: 'an image' } };
  expect(problems({}, image)).toContain('cannot take an image');
  expect(problems({ phases: phasesOf(SOFT, GLASS, VOID) })).toContain('void coating');
  expect(problems({ analysis: { type: 'elastic', resolution: 2000 } })).toContain('at most 320');
  const coated = arrayCell('square', 0.3, { coatingRatio: 0.1 });
  expect(() => solve('elastic', 'fem', coated, phasesOf(SOFT, GLASS, VOID), {})).toThrow(
    'void coating',
  );
});
