import { expect } from 'vitest';
import { loadingAnalysis } from '#analyses/loading/index';
import { sampleInput } from '#test/support/solve';

const HARDENING = { yieldStress: 46, h: 320, q: 0.265 };
export const PLASTIC = { elasticity: { E: 75000, nu: 0.33 }, cte: 23e-6, plasticity: HARDENING };
export const DAMAGING = {
  elasticity: { E: 75000, nu: 0.3 },
  cte: 23e-6,
  damage: { max: 0.8, H: 0.1 },
};
export const CERAMIC = { elasticity: { E: 420000, nu: 0.17 }, cte: 4e-6 };

export const EMPTY_CELL = { size: [1, 1, 1], particles: [] };
export const SPHERE_CELL = {
  size: [1, 1, 1],
  particles: [{ shape: 'sphere', radius: 0.33, center: [0.52, 0.47, 0.55] }],
};

export function loadingPoint({
  matrix = PLASTIC,
  families = [{ material: CERAMIC }],
  ...analysis
}) {
  return {
    phases: { matrix, families },
    analysis: loadingAnalysis.schema.parse({ type: 'loading', ...analysis }),
  };
}

/** Runs the analysis. `input` has the cell or the image. */
export function load(input, settings) {
  const outcome = loadingAnalysis.run(sampleInput({ point: loadingPoint(settings), ...input }));
  return { ...outcome, curve: outcome.details.curves };
}

export function expectNear(actual, expected, relative) {
  expect(Math.abs(actual / expected - 1), `${actual} against ${expected}`).toBeLessThan(relative);
}

/** Bisection, so that the expected values share no code with the solver. */
export function rootOf(rising, low, high) {
  let [below, above] = [low, high];
  for (let round = 0; round < 200; round++) {
    const middle = (below + above) / 2;
    [below, above] = rising(middle) < 0 ? [middle, above] : [below, middle];
  }
  return below;
}

/** The plastic strain under a uniaxial or von Mises stress. */
export function plasticStrainAt(stress, { yieldStress, h, q } = HARDENING) {
  return (Math.max(stress - yieldStress, 0) / h) ** (1 / q);
}
