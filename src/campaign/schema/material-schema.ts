import { z } from 'zod';
import type { LawParameter } from '#numerics/materials/law';
import { type Material, VOID } from '#numerics/materials/material';
import { NONLINEAR_LAWS, type NonlinearLaw } from '#numerics/materials/nonlinear-laws';
import { elasticityOf } from '#numerics/materials/properties';
import { choice, quantity, share } from '#spec/field-types';

const modulus = quantity('stress', { above: 0 });

const ELASTIC_FORMS = [
  ['E', 'nu'],
  ['K', 'G'],
  ['EL', 'ET', 'nuLT', 'nuTT', 'GLT'],
] as const;

export const MODULUS_KEYS = new Set(['E', 'K', 'G', 'EL', 'ET', 'GLT']);

function axial(property: z.ZodType<number>) {
  const split = z.strictObject({
    L: property.describe("Along the particle's axis"),
    T: property.describe("Across the particle's axis"),
  });
  return z.union([property, split]).optional();
}

function lawSchema(law: NonlinearLaw) {
  const fields = Object.entries<LawParameter>(law.parameters).map(([name, parameter]) => {
    const { dimension, description, ...bounds } = parameter;
    const field = dimension === 'share' ? share(bounds) : quantity(dimension, bounds);
    return [name, field.describe(description)];
  });
  return z.strictObject(Object.fromEntries(fields)).optional().describe(law.description);
}

const laws: object = Object.fromEntries(NONLINEAR_LAWS.map((law) => [law.name, lawSchema(law)]));

const magnetostriction = z
  .strictObject({
    lambdaS: quantity('number', { above: -1, below: 1 }).describe('Saturation magnetostriction'),
    Ms: quantity('magneticField', { above: 0 }).describe('Saturation magnetization at T0'),
    sigmaS: quantity('stress', { above: 0 }).describe('The stress at which domains saturate'),
    chiM: quantity('number', { above: 0 }).describe('Initial susceptibility'),
    beta: quantity('expansion').describe('Change of saturation strain with temperature'),
    T0: quantity('temperature', { min: 0 }).describe('Reference temperature'),
    Tc: quantity('temperature', { above: 0 }).describe('Curie temperature'),
  })
  .refine(({ T0, Tc }) => Tc > T0, { path: ['Tc'], message: 'expected a temperature above T0' });

const properties = z.strictObject({
  E: quantity('stress', { min: 0 }).optional().describe("Young's modulus, with nu"),
  nu: quantity('number', { above: -1, below: 0.5 }).optional().describe("Poisson's ratio"),
  K: modulus.optional().describe('Bulk modulus, with G'),
  G: modulus.optional().describe('Shear modulus, with K'),
  EL: modulus.optional().describe("Young's modulus along the particle's axis"),
  ET: modulus.optional().describe("Young's modulus across the particle's axis"),
  nuLT: quantity('number').optional().describe("Poisson's ratio under load along the axis"),
  nuTT: quantity('number', { above: -1, below: 1 })
    .optional()
    .describe("Poisson's ratio in the plane across the axis"),
  GLT: modulus.optional().describe('Shear modulus in a plane through the axis'),
  cte: axial(quantity('expansion')).describe('Coefficient of linear thermal expansion'),
  conductivity: axial(quantity('conductivity', { min: 0 })).describe('Thermal conductivity'),
  permeability: quantity('number', { above: 0 }).optional().describe('Relative; 1 if left out'),
  ...laws,
  magnetostriction: magnetostriction.optional().describe('Nonlinear magnetostriction'),
});

type Properties = z.output<typeof properties>;

function checkElasticity(given: Properties, context: z.RefinementCtx): void {
  const report = (key: string, message: string) =>
    context.addIssue({ code: 'custom', path: [key], message });
  const isGiven = (key: keyof Properties) => given[key] !== undefined;
  const [form, second] = ELASTIC_FORMS.filter((keys) => keys.some(isGiven));
  const missing = form?.find((key) => !isGiven(key));
  const forms = 'give E and nu, or K and G, or EL, ET, nuLT, nuTT and GLT';
  if (second !== undefined) {
    report(second.find(isGiven) ?? second[0], `does not go with ${form.find(isGiven)}: ${forms}`);
  } else if (missing !== undefined) {
    report(missing, `missing; ${forms}`);
  } else if (given.nuLT !== undefined) {
    const { EL = 0, ET = 0, nuTT = 0 } = given;
    const limit = Math.sqrt(((1 - nuTT) * EL) / (2 * ET));
    if (Math.abs(given.nuLT) >= limit) {
      const range = `±${limit.toPrecision(4)}`;
      report('nuLT', `expected within ${range}, or this EL, ET and nuTT give no stable material`);
    }
  }
}

function materialOf({ E, nu, K, G, EL, ET, nuLT, nuTT, GLT, ...others }: Properties): Material {
  if (E !== undefined && nu !== undefined) {
    return { elasticity: { E, nu }, ...others };
  }
  if (K !== undefined && G !== undefined) {
    return { elasticity: elasticityOf({ bulk: K, shear: G }), ...others };
  }
  if (EL && ET && GLT && nuLT !== undefined && nuTT !== undefined) {
    return { elasticity: { EL, ET, nuLT, nuTT, GLT }, ...others };
  }
  return others;
}

const solid = properties.superRefine(checkElasticity);

export const matrixSchema = solid
  .refine(({ E }) => E !== 0, { path: ['E'], message: 'expected above 0: the matrix is no void' })
  .transform(materialOf);

export const materialSchema = z.union([
  choice(['void']).transform(() => VOID),
  solid.transform(materialOf),
]);
