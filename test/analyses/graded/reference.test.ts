import { expect, test } from 'vitest';
import { fractionAt } from '#numerics/math/profile';
import { layerOf, materialPair } from '#numerics/meanfield/graded/layer';
import { readReference } from '#test/support/reference';
import { runGraded } from './points.js';

const { cases } = readReference('graded');

function materialOf({ E, nu, alpha, sigmaY, h, q }) {
  return { elasticity: { E, nu }, cte: alpha, plasticity: sigmaY && { yieldStress: sigmaY, h, q } };
}

function profileOf({ type, ...shape }) {
  if (type === 'logistic') {
    expect([shape.steepness, shape.centre]).toEqual([10, 0.5]);
    return { profile: 'sigmoid', fraction: shape.max / 2 };
  }
  return { profile: { [type]: shape.coefficients ?? shape } };
}

function run(input, stress, changes) {
  return runGraded({
    matrix: materialOf(input.matrix),
    material: materialOf(input.particle),
    ...profileOf(input.profile),
    layers: input.layers,
    pairInteraction: input.pairInteraction,
    stressNorm: input.stressNorm,
    load: { temperatureChange: input.dT, stress: { s33: stress ?? 0 }, steps: 3 },
    ...changes,
  });
}

function overall(input) {
  const { values } = run(input);
  // The paper's tables count the free thermal strain into a secant at 1 MPa.
  const EOverallPaper = 1 / (1 / values.overallModulus + values.overallCte * input.dT);
  return {
    E: values.overallModulus,
    alpha: values.overallCte,
    sigma02: values.offsetYieldStress,
    eps02: values.offsetYieldStrain,
    EOverallPaper,
    eps02Paper: values.offsetYieldStress / EOverallPaper + 0.002,
  };
}

function atStress(input, stress) {
  const last = run(input, stress).details.curves.at(-1);
  return { strain: last.strain33, plasticStrain: last.plasticStrain };
}

function atPosition(input, position) {
  const phi = fractionAt(profileOf(input.profile).profile, position, 0);
  const [layer] = run(input, 0, { profile: { polynomial: [phi] }, layers: 1 }).details.layers;
  return { phi, layerE: layer.modulus, layerAlpha: layer.cte };
}

function intermediates(input) {
  const phase = ({ E, nu, alpha }) => ({ E, nu, cte: alpha });
  const pair = materialPair({
    ...input,
    matrix: phase(input.matrix),
    particle: phase(input.particle),
  });
  const layer = layerOf(pair, input.profile.coefficients[0]);
  return {
    g_h: pair.interaction.hydrostatic,
    g_d: pair.interaction.deviatoric,
    u_h: pair.normGain.hydrostatic,
    u_d: pair.normGain.deviatoric,
    P_h: layer.matrixShare.hydrostatic,
    P_d: layer.matrixShare.deviatoric,
    M: layer.thermalStress * input.dT,
    K: 1 / (3 * layer.compliance.hydrostatic),
    G: 1 / (2 * layer.compliance.deviatoric),
  };
}

function actual(input, { quantity, stress, position }) {
  if (stress !== undefined) {
    return atStress(input, stress)[quantity];
  }
  if (position !== undefined) {
    return atPosition(input, position)[quantity];
  }
  return overall(input)[quantity] ?? intermediates(input)[quantity];
}

test.each(cases)('$id', ({ input, expected }) => {
  const asserted = expected.filter(({ tolerance }) => tolerance !== null);
  expect(asserted).not.toHaveLength(0);
  for (const entry of asserted) {
    const { value, tolerance } = entry;
    const error = Math.abs(actual(input, entry) - value);
    expect(error, JSON.stringify(entry)).toBeLessThanOrEqual(
      tolerance.abs + tolerance.rel * Math.abs(value),
    );
  }
});
