import { expect } from 'vitest';
import { modelValues } from '#summary/models/columns';
import { MODEL_NAMES } from '#summary/models/list';

export const METAL = { E: 75, nu: 0.3 };
export const CERAMIC = { E: 400, nu: 0.2 };
export const EPOXY = { E: 4.8, nu: 0.34 };
export const CARBON = { EL: 235, ET: 14, nuLT: 0.2, nuTT: 0.25, GLT: 28 };

/** Takes a material as a campaign file spells it. */
export function materialOf({ cte, conductivity, ...elasticity }) {
  return { elasticity: Object.keys(elasticity).length ? elasticity : undefined, cte, conductivity };
}

export function pointOf(matrix, particles, rest = {}) {
  const families = [particles].flat();
  return {
    index: 0,
    swept: {},
    seed: 1,
    recipe: {
      size: [1, 1, 1],
      arrangement: 'random',
      minGap: 0,
      families: families.map(({ material, coating, ...family }) => ({
        shape: 'sphere',
        orientation: 'random',
        volumeFraction: 0.3,
        ...family,
      })),
    },
    phases: {
      matrix: materialOf(matrix),
      families: families.map(({ material, coating }) => ({
        material: materialOf(material),
        coating: coating && materialOf(coating),
      })),
    },
    analysis: { type: 'elastic' },
    models: MODEL_NAMES,
    samples: { min: 1, max: 1 },
    confidence: 0.95,
    ...rest,
  };
}

/** The columns of all models. */
export function estimates(matrix, particles, packingRatioMean = 0.1, dilute = []) {
  return modelValues(pointOf(matrix, particles), { summary: { packingRatioMean }, dilute });
}

export function expectNear(value, expected, { rel = 1e-9, abs = 0 } = {}, label = '') {
  const message = `${label} is ${value}, not ${expected}`;
  expect(typeof value, message).toBe('number');
  expect(Math.abs(value - expected), message).toBeLessThanOrEqual(abs + rel * Math.abs(expected));
}
