import { describe, it } from 'vitest';
import { concentrationValues } from '#analyses/dilute/columns';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { stiffnessOf } from '#numerics/materials/properties';
import { matrixOf } from '#numerics/math/matrices';
import { diluteConcentration } from '#numerics/meanfield/hill';
import { symmetryComponents } from '#numerics/meanfield/tensors';
import { readReference } from '#test/support/reference';
import { estimates, expectNear } from './support.js';

const { cases } = readReference('mean-field');
const ofKind = (kind) => cases.filter((one) => one.kind === kind);

const PREFIXES = {
  hsLower: 'hashinShtrikmanLower',
  hsUpper: 'hashinShtrikmanUpper',
  mt: 'moriTanaka',
  reverseMt: 'reverseMoriTanaka',
  meanMt: 'meanMoriTanaka',
  sc: 'selfConsistent',
  gsc: 'generalizedSelfConsistent',
  mrpOld: 'mrpGsc',
};
const SUFFIXES = { K: 'Bulk', G: 'Shear', Giso: 'Shear', G12: 'GCoupling' };

function expectModel(row, prefix, expected, { rel = 0, abs = 0 }, entry = 0) {
  for (const [name, values] of Object.entries(expected)) {
    const column = prefix + (SUFFIXES[name] ?? name);
    expectNear(row[column], Array.isArray(values) ? values[entry] : values, { rel, abs }, column);
  }
}

function cubicRow([volume, stretch, shear]) {
  const normal = (i, j) => (volume - stretch) / 3 + (i === j ? stretch : 0);
  const tensor = matrixOf(6, (i, j) => (i < 3 && j < 3 ? normal(i, j) : i === j ? shear : 0));
  return { status: 'ok', ...concentrationValues(ELASTICITY, tensor) };
}

describe('the reference values', () => {
  it.each(ofKind('diluteTensor'))('$id', ({ input, expected, tolerance }) => {
    const [particle, matrix] = [input.inclusion, input.matrix].map((elasticity) =>
      stiffnessOf({ elasticity }),
    );
    const components = symmetryComponents(diluteConcentration(particle, input.aspect, matrix));
    for (const [name, value] of Object.entries(expected)) {
      expectNear(components[name.toLowerCase()], value, { rel: 0, ...tolerance }, name);
    }
  });

  it.each(ofKind('spheres'))('$id', ({ input, expected, tolerance }) => {
    input.ratios.forEach((ratio, entry) => {
      const particles = { material: input.inclusion, volumeFraction: input.f };
      const row = estimates(input.matrix, particles, ratio);
      for (const [model, moduli] of Object.entries(expected)) {
        expectModel(row, PREFIXES[model] ?? model, moduli, tolerance, entry);
      }
    });
  });

  it.each(ofKind('layeredGsc'))('$id', ({ input, expected, tolerance }) => {
    const [material, coating, matrix] = input.layers;
    const [volumeFraction, coatingFraction] = input.fractions;
    const coatingRatio = Math.cbrt(1 + coatingFraction / volumeFraction) - 1;
    const row = estimates(matrix, { material, coating, volumeFraction, coatingRatio });
    expectModel(row, 'generalizedSelfConsistent', expected, tolerance);
  });

  it.each(ofKind('particleSchemes'))('$id', ({ input, expected, tolerance }) => {
    const form = input.cubicA
      ? { shape: 'drilled-sphere' }
      : { shape: 'spheroid', aspectRatio: input.aspect };
    const dilute = input.cubicA ? [cubicRow(input.cubicA)] : [];
    const [aligned, random] = ['aligned', 'random'].map((orientation) => {
      const particles = {
        ...form,
        material: input.inclusion,
        volumeFraction: input.f,
        orientation,
      };
      return estimates(input.matrix, particles, input.ratio, dilute);
    });
    for (const model of ['replacementMoriTanaka', ...(input.cubicA ? [] : ['moriTanaka'])]) {
      expectModel(aligned, model, expected.mtAligned, tolerance);
      expectModel(random, model, expected.mtRandom, tolerance);
    }
    expectModel(aligned, 'mrp', expected.mrp, tolerance);
    expectModel(random, 'mrp', { K: expected.mrp.K, G: expected.mrp.Giso }, tolerance);
  });
});
