import { expect, test } from 'vitest';
import { magnetostrictionAnalysis } from '#analyses/magnetostriction/index';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { MU0 } from '#numerics/materials/magnetostriction';
import { COMPONENT_NAMES } from '#numerics/materials/mandel';
import { VOID } from '#numerics/materials/material';
import { sectionLaws } from '#numerics/solvers/section/linear';
import { coupledLaws } from '#numerics/solvers/section/magnetostriction/coupled-laws';
import { CoupledCell } from '#numerics/solvers/section/magnetostriction/coupled-newton';
import { sectionModel } from '#numerics/solvers/section/model';
import { readReference } from '#test/support/reference';
import { sampleInput } from '#test/support/solve';
import {
  arrayCell,
  crowdedCell,
  EPOXY,
  entryError,
  phasesOf,
  sectionOf,
  TERFENOL,
} from './cells.js';

const { entries, tolerances } = readReference('magnetostriction');
const named = (pattern) => entries.filter(({ id }) => pattern.test(id));

function pointOf(settings, phases = phasesOf(EPOXY, TERFENOL)) {
  const analysis = magnetostrictionAnalysis.schema.parse({ type: 'magnetostriction', ...settings });
  return { analysis, phases };
}

function run(cell, settings, more = {}) {
  return magnetostrictionAnalysis.run(
    sampleInput({ cell, point: pointOf(settings, more.phases), ...more }),
  );
}

function runEntry({ vf, sigma11, dT, H, H1 }, steps, settings, more) {
  const [h1, h2, h3] = H ?? [[H1].flat().at(-1), 0, 0];
  const load = { stress: { s11: sigma11 }, temperatureChange: dT, field: { h1, h2, h3 }, steps };
  return run(arrayCell('square', vf), { load, ...settings }, more);
}

function expectClose(actual, expected, kind) {
  const { relative, absolute } = tolerances.cell;
  const allowed = relative * Math.abs(expected) + (absolute[kind] ?? 0);
  expect(Math.abs(actual - expected), `${actual} for ${expected}`).toBeLessThanOrEqual(allowed);
}

function expectCurve(curves, { inputs, expected }) {
  inputs.H1.forEach((H1, k) => {
    const row = curves.find(({ h1 }) => h1 === H1);
    expectClose(row.strain11, expected.eps11[k], 'strains');
    expectClose(row.strain22, expected.eps22[k], 'strains');
    expectClose(row.deltaStrain11, expected.deltaEps11[k], 'strains');
    expectClose(row.b1, expected.B1[k], 'B');
    expectClose(MU0 * row.m1, inputs.vf * expected.fibreMu0M1[k], 'fibreMu0M1');
    expectClose(MU0 * row.fibreM1, expected.fibreMu0M1[k], 'fibreMu0M1');
    expectClose(row.fibreStress11, expected.fibreSigma11[k], 'stresses');
    expectClose(row.q11, expected.q11[k], 'q');
    expectClose(row.q12, expected.q12[k], 'q');
    expectClose(row.permeability11, expected.muR11[k]);
    expect([row.stress11, row.stable]).toEqual([inputs.sigma11, expected.stable[k]]);
  });
}

/** D = [C, −qᵀ; q, μ] from a row's columns. */
function tangentOf(row) {
  const entry = (i, j) => {
    const [low, high] = [Math.min(i, j) + 1, Math.max(i, j) + 1];
    if (high <= 6) {
      return row[`c${low}${high}`];
    }
    return low > 6
      ? MU0 * row[`permeability${low - 6}${high - 6}`]
      : Math.sign(i - j) * row[`q${high - 6}${low}`];
  };
  return Array.from({ length: 81 }, (_, at) => entry(Math.floor(at / 9), at % 9));
}

test.each(named(/^square/))('the ramp meets $id', (entry) => {
  const { status, warning, values, details } = runEntry(entry.inputs, 20, { resolution: 12 });
  expectCurve(details.curves, entry);
  const stable = entry.expected.stable.every(Boolean);
  expect([status, values.stable, warning?.includes('unstable') ?? false]).toEqual([
    'ok',
    stable,
    !stable,
  ]);
});

function expectState(values, expected) {
  COMPONENT_NAMES.forEach((name, k) => {
    expectClose(values[`strain${name}`] * (k < 3 ? 1 : 2), expected.strain[k], 'strains');
  });
  for (const [k, b] of expected.B.entries()) {
    expectClose(values[`b${k + 1}`], b, 'B');
  }
}

test.each(named(/^(tangent|oblique)/))(
  '$id is within its error estimate',
  ({ inputs, expected }) => {
    const { values } = runEntry(inputs, 1, {});
    expectState(values, expected);
    expect(values.discretizationError).toBeLessThanOrEqual(tolerances.cell.relative);
    expect(entryError(tangentOf(values), expected.D.flat())).toBeLessThan(
      values.discretizationError,
    );
  },
);

test.each(['fem', 'rpim'])('%s solves the coupled problem too', (solver) => {
  const [{ inputs, expected }] = named(/^tangent-0.46/);
  const { values } = runEntry(inputs, 1, { solver, resolution: solver === 'fem' ? 28 : 16 });
  expectState(values, expected);
  expect(entryError(tangentOf(values), expected.D.flat())).toBeLessThan(tolerances.cell.relative);
});

test.each(named(/^local/))('the local fields meet $id', ({ inputs, expected }) => {
  const { fields } = runEntry(inputs, 1, { resolution: 48 }, { wantFields: true });
  const array = (name) => fields.cellData.find((data) => data.name === name).values;
  const inMatrix = (component) =>
    [...array('phase').keys()]
      .filter((quad) => array('phase')[quad] === 0)
      .map((quad) => array('strain')[6 * quad + component]);
  const centre = fields.connectivity.findIndex((node) =>
    [1, 2].every((axis) => fields.coordinates[3 * node + axis] === 0.5),
  );
  const found = {
    fibreCentreEps22: array('strain')[6 * (centre >> 2) + 1],
    matrixMinEps22: Math.min(...inMatrix(1)),
    matrixMaxAbsTensorEps23: Math.max(...inMatrix(3).map(Math.abs)),
  };
  for (const [name, allowed] of Object.entries(tolerances.local.relative)) {
    expect(Math.abs(found[name] / expected[name] - 1), name).toBeLessThan(allowed);
  }
});

test("Newton's method converges quadratically, with every coupling at work", () => {
  const materials = [EPOXY, TERFENOL];
  const model = sectionModel(
    sectionOf(arrayCell('square', 0.6), 12),
    'fvdam',
    sectionLaws(ELASTICITY, materials),
  );
  const cell = new CoupledCell(model, coupledLaws(materials, 20), false);
  const { corrections } = cell.equilibrate(cell.restore(cell.restState()), {
    values: Float64Array.of(-4e6, 1e6, 0, 1e6, 0, -1e6, 50e3, 40e3, -20e3),
    byStress: Array.from({ length: 9 }, (_, k) => k < 6),
  });
  const near = corrections.filter((size) => size < 0.03);
  expect(near.length).toBeGreaterThanOrEqual(3);
  for (let k = 1; k < near.length; k++) {
    expect(near[k]).toBeLessThan(10 * near[k - 1] ** 2 + 1e-12);
  }
});

test('the end of a ramp does not depend on its steps, and is even in the field', () => {
  const cell = crowdedCell(2, 2);
  const [one, many] = [
    [80e3, 1],
    [-80e3, 5],
  ].map(([h1, steps]) => run(cell, { resolution: 14, load: { field: { h1 }, steps } }).values);
  expect(Math.abs(many.strain11 / one.strain11 - 1)).toBeLessThan(1e-7);
  expect(Math.abs(many.b1 / one.b1 + 1)).toBeLessThan(1e-7);
});

test('holding the strain that a stress gave returns that stress', () => {
  const [cell, field] = [arrayCell('hexagonal', 0.4), { h1: 60e3 }];
  const stress = { s11: -3e6, s23: 1e6 };
  const free = run(cell, { resolution: 12, load: { field, stress, steps: 2 } }).values;
  const strain = { e11: free.strain11, e23: free.strain23 };
  const held = run(cell, { resolution: 12, load: { field, strain, steps: 2 } }).values;
  expect(Math.abs(held.stress11 / stress.s11 - 1)).toBeLessThan(1e-6);
  expect(Math.abs(held.stress23 / stress.s23 - 1)).toBeLessThan(1e-6);
});

test('holes in a magnetostrictive matrix strain as the solid does', () => {
  const { expected } = named(/^rod_0MPa/)[0];
  const settings = { resolution: 12, load: { field: { h1: 200e3 }, steps: 2 } };
  const { values } = run(arrayCell('square', 0.3), settings, { phases: phasesOf(TERFENOL, VOID) });
  expect(Math.abs(values.strain11 / expected.eps11.at(-1) - 1)).toBeLessThan(1e-6);
  expect(Math.abs((MU0 * values.m1) / 0.7 / expected.fibreMu0M1.at(-1) - 1)).toBeLessThan(1e-6);
});

test('a ramp goes on from any checkpoint to the same bits', () => {
  const settings = {
    accuracy: 0.1,
    load: { field: { h1: 50e3 }, stress: { s11: -2e6 }, steps: 2 },
  };
  const cell = arrayCell('square', 0.4);
  const saved = [];
  const save = (state) => saved.push(structuredClone(state));
  const whole = run(cell, settings, { checkpoint: { save } });
  expect(saved).toHaveLength(9);
  for (const index of [2, 7, 8]) {
    let saves = 0;
    const checkpoint = { restored: saved[index], save: () => saves++ };
    expect(run(cell, settings, { checkpoint })).toEqual(whole);
    expect(saves).toBe(8 - index);
  }
});

test('an unstable last step has no transverse tangent', () => {
  const load = { field: { h1: 10e3 }, stress: { s11: -16e6 }, steps: 1 };
  const { values } = run(arrayCell('square', 0.35), { resolution: 8, load });
  expect([values.stable, values.permeability22, values.c66]).toEqual([false, null, null]);
  expect(values.q11).toBeGreaterThan(0);
});

test('beyond the limit in tension, the least field finds the stable branch along itself', () => {
  const load = { field: { h1: -500 }, stress: { s11: 16e6 }, steps: 1 };
  const { details } = run(arrayCell('square', 0.35), { resolution: 8, load });
  expect(details.curves.map(({ stable }) => stable)).toEqual([false, true]);
  expect(details.curves[1].fibreM1).toBeLessThan(-0.5 * TERFENOL.magnetostriction.Ms);
});

test('loads and materials outside the law are refused', () => {
  const field = { h1: 1e5 };
  const problems = (settings, phases) =>
    magnetostrictionAnalysis
      .check(pointOf({ load: { field }, ...settings }, phases), {})
      .map(({ message }) => message)
      .join();
  expect(problems({})).toBe('');
  expect(problems({}, phasesOf(EPOXY, EPOXY))).toContain('no material has magnetostriction');
  expect(problems({ load: { field, temperatureChange: 400 } })).toContain('not at 693 K');
  const bare = phasesOf({ elasticity: EPOXY.elasticity }, TERFENOL);
  expect(problems({ load: { field, temperatureChange: 1 } }, bare)).toContain('needs the cte');
  const twice = { field, strain: { e11: 0 }, stress: { s11: 0 } };
  expect(problems({ load: twice })).toContain('e11 or s11');
  expect(problems({ accuracy: 0.01, resolution: 8 })).toContain('not both');
  expect(problems({ resolution: 321 })).toContain('at most 320');
});
