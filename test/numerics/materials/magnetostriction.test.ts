import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  isStable,
  MU0,
  solveMagnetization,
  writeResponse,
} from '#numerics/materials/magnetostriction';
import { langevin } from '#numerics/math/langevin';
import { apply, invert } from '#numerics/math/matrices';
import { findRoot } from '#numerics/math/roots';
import { magnetOf } from '#numerics/solvers/section/magnetostriction/coupled-laws';
import { readReference } from '#test/support/reference';
import { EPOXY, entryError, TERFENOL } from '../solvers/section/cells.js';

const { entries, tolerances } = readReference('magnetostriction');
const ofModel = (model) => entries.filter(({ inputs }) => inputs.model?.startsWith(model));

function respond(X, temperatureChange, start = [0, 0, 0]) {
  const magnet = magnetOf(TERFENOL, temperatureChange);
  const state = solveMagnetization(magnet, X, start);
  const out = new Float64Array(90);
  writeResponse(magnet, state, out);
  const isStress = (at) => at % 10 === 9;
  return { state, Y: out.filter((_, at) => isStress(at)), D: out.filter((_, at) => !isStress(at)) };
}

function expectExact(actual, expected, kind) {
  const { relative, absolute } = tolerances.exact;
  const allowed = relative * Math.abs(expected) + absolute[kind];
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(allowed);
}

/** Newton's method on the axial and transverse strain of a fibre, for two given conditions. */
function solveFibre(H1, dT, misfits) {
  let [axial, across] = [0, 0];
  const at = (e1, e2) => respond([e1, e2, e2, 0, 0, 0, H1, 0, 0], dT);
  const residual = (e1, e2) => misfits(e1, e2, at(e1, e2).Y);
  for (let step = 0; step < 12; step++) {
    const now = residual(axial, across);
    const moved = [residual(axial + 1e-9, across), residual(axial, across + 1e-9)];
    const slopes = [0, 1].flatMap((i) => moved.map((values) => (values[i] - now[i]) / 1e-9));
    const change = apply(invert(Float64Array.from(slopes)), now);
    [axial, across] = [axial - change[0], across - change[1]];
  }
  return { axial, across, ...at(axial, across) };
}

/** The fibre has radius 1, and the matrix u = A r + B / r out to r² = 1 / vf, where it is free. */
function concentricCylinders({ vf, sigma11, dT }, H1) {
  const { E, nu } = EPOXY.elasticity;
  const [mu, lambda] = [E / (2 + 2 * nu), (E * nu) / (1 + nu) / (1 - 2 * nu)];
  const thermal = (3 * lambda + 2 * mu) * EPOXY.cte * dT;
  const shell = (e1, e2) => {
    const A = (2 * mu * vf * e2 - lambda * e1 + thermal) / (2 * (lambda + mu) + 2 * mu * vf);
    const B = e2 - A;
    const axial = (lambda + 2 * mu) * e1 + 2 * lambda * A - thermal;
    return { radial: 2 * mu * B * (vf - 1), axial, meanStrain: A + B * vf };
  };
  const fibre = solveFibre(H1, dT, (e1, e2, Y) => {
    const { radial, axial } = shell(e1, e2);
    return [vf * Y[0] + (1 - vf) * axial - sigma11, Y[1] - radial];
  });
  return { ...fibre, across: shell(fibre.axial, fibre.across).meanStrain };
}

test.each(ofModel('point law'))('the law meets $id', ({ inputs, expected }) => {
  const { state, Y, D } = respond([...expected.strain, ...expected.H], inputs.dT);
  for (const [k, stress] of inputs.stress.entries()) {
    expectExact(Y[k], stress, 'stresses');
  }
  for (const k of [0, 1, 2]) {
    expectExact(Y[6 + k], expected.B[k], 'B');
    expectExact(state.magnetization[k], inputs.M[k], 'H');
  }
  expect(entryError(D, expected.D.flat())).toBeLessThan(tolerances.exact.relative);
});

const CURVES = [...ofModel('bare rod'), ...ofModel('concentric')].filter(
  ({ source }) => source === 'computed',
);

test.each(CURVES)('the law meets $id', ({ inputs, expected }) => {
  const vf = inputs.vf ?? 1;
  inputs.H1.forEach((H1, k) => {
    const { axial, across, state, Y } = concentricCylinders({ ...inputs, vf }, H1);
    expectExact(axial, expected.eps11[k], 'strains');
    expectExact(across, expected.eps22[k], 'strains');
    expectExact(vf * Y[6] + (1 - vf) * MU0 * H1, expected.B1[k], 'B');
    expectExact(MU0 * state.magnetization[0], expected.fibreMu0M1[k], 'fibreMu0M1');
    expectExact(Y[0], expected.fibreSigma11[k], 'stresses');
    expect(isStable(state)).toBe(expected.stable[k]);
  });
});

test("a bare rod reaches the paper's largest magnetization and flux density", () => {
  const { state, Y } = concentricCylinders({ vf: 1, sigma11: 0, dT: 0 }, 200e3);
  const printed = (id) => entries.find((entry) => entry.id === id).expected;
  const magnetization = MU0 * state.magnetization[0];
  const { relative } = tolerances.paper;
  expect(Math.abs(magnetization / printed('paper-M-max').fibreMu0M1 - 1)).toBeLessThan(relative);
  expect(Math.abs(Y[6] / printed('paper-B-max').B1 - 1)).toBeLessThan(relative);
});

test('the demagnetized state loses its stability at the stated stresses', () => {
  const { expected } = entries.find(({ id }) => id === 'stability-limits');
  const { D } = respond(new Float64Array(9), 0);
  const limit = (component, beyond) => {
    const stability = (stress) => {
      const X = apply(
        invert(D),
        Array.from({ length: 9 }, (_, k) => (k === component ? stress : 0)),
      );
      return isStable(respond(X, 0).state) ? 1 : -1;
    };
    return findRoot(stability, 0, beyond);
  };
  expectExact(limit(0, 50e6), expected.uniaxialTension, 'stresses');
  expectExact(limit(0, -50e6), expected.uniaxialCompression, 'stresses');
  expectExact(limit(3, 50e6), expected.pureShear, 'stresses');
});

test('the tangent matches central differences at any strain, field and temperature', () => {
  const share = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 1000);
  const scales = [...Array(6).fill(3e-4), ...Array(3).fill(1e5)];
  const states = fc.record({
    shares: fc.array(share, { minLength: 9, maxLength: 9 }),
    heat: share,
  });
  const property = fc.property(states, ({ shares, heat }) => {
    const X = shares.map((value, k) => value * scales[k] + (k < 3 ? 1.2e-5 * 40 * heat : 0));
    const { state, D } = respond(X, 40 * heat);
    fc.pre(isStable(state));
    const differences = new Float64Array(81);
    scales.forEach((scale, j) => {
      const [above, below] = [1e-5, -1e-5].map(
        (step) => respond(X.with(j, X[j] + step * scale), 40 * heat, state.argument).Y,
      );
      above.forEach((value, i) => {
        differences[9 * i + j] = (value - below[i]) / (2e-5 * scale);
      });
    });
    expect(entryError(differences, D)).toBeLessThan(1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('the Langevin function joins its series smoothly and survives large arguments', () => {
  const [below, above] = [0.1 - 1e-15, 0.1].map(langevin);
  for (const part of ['ratio', 'slope', 'integral']) {
    expect(Math.abs(below[part] / above[part] - 1)).toBeLessThan(1e-11);
  }
  expect(langevin(1e4).ratio * 1e4).toBeCloseTo(1 - 1e-4, 14);
  expect(langevin(1e4).integral).toBeCloseTo(1e4 - Math.log(2e4), 9);
});
