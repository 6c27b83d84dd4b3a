import { z } from 'zod';
import type { Problem } from '#errors';
import { COMPONENT_NAMES } from '#numerics/materials/mandel';
import { hasElasticAxis, isVoid, type Material } from '#numerics/materials/material';
import { DEFAULT_ACCURACY, type Fineness } from '#numerics/solvers/refinement';
import type { Ramp } from '#numerics/solvers/section/magnetostriction/field-ramp';
import { choice, quantity, share, whole } from '#spec/field-types';
import type { Point } from '#spec/point';
import type { Preview } from '../analysis.js';
import { checkFineness, materialsWithPaths } from '../checks.js';
import { stepsSchema, strainSchema, stressSchema } from '../curve-columns.js';
import { checkSection } from '../section-limits.js';

const fieldComponent = (axis: string) =>
  quantity('magneticField').optional().describe(`The mean field along ${axis} at the last step.`);

const loadSchema = z.strictObject({
  field: z
    .strictObject({ h1: fieldComponent('x'), h2: fieldComponent('y'), h3: fieldComponent('z') })
    .describe('The magnetic field, which rises from 0 at step 0.'),
  stress: stressSchema.optional().describe('The mean stress held; 0 where it is not given.'),
  strain: strainSchema.optional().describe('Components that are held by strain instead.'),
  temperatureChange: quantity('temperatureChange')
    .default(0)
    .describe('From the reference temperature T0; held throughout.'),
  steps: stepsSchema(20),
});

export const magnetostrictionSchema = z.strictObject({
  type: z.literal('magnetostriction').describe('Magnetostrictive fibres under a rising field'),
  solver: choice(['fvdam', 'fem', 'rpim'])
    .default('fvdam')
    .describe('The discretization of the section.'),
  accuracy: share({ min: 1e-5, max: 0.5 })
    .optional()
    .describe('The relative discretization error wanted; 0.5% unless resolution is given.'),
  resolution: whole({ min: 1 })
    .optional()
    .describe('One fixed section of about n×n subcells, not extrapolated.'),
  load: loadSchema.describe('The field ramp, and what is held meanwhile.'),
});

export type MagnetostrictionSettings = z.output<typeof magnetostrictionSchema>;

export function finenessOf({ accuracy, resolution }: MagnetostrictionSettings): Fineness {
  return resolution === undefined ? { accuracy: accuracy ?? DEFAULT_ACCURACY } : { resolution };
}

export function rampOf({ load }: MagnetostrictionSettings): Ramp {
  const { field, stress, strain, temperatureChange, steps } = load;
  const mechanical = COMPONENT_NAMES.map((name, index) => {
    const heldStrain = strain?.[`e${name}`];
    return heldStrain === undefined
      ? { value: stress?.[`s${name}`] ?? 0, byStress: true }
      : { value: heldStrain * (index < 3 ? 1 : 2), byStress: false };
  });
  const magnetic = [field.h1, field.h2, field.h3].map((value = 0) => ({ value, byStress: false }));
  const components = [...mechanical, ...magnetic];
  const values = Float64Array.from(components, ({ value }) => value);
  const byStress = components.map((component) => component.byStress);
  return { load: { values, byStress }, temperatureChange, steps };
}

export function checkMagnetostriction(
  point: Point<MagnetostrictionSettings>,
  preview: Preview,
): Problem[] {
  const { analysis, phases } = point;
  const placed = materialsWithPaths(phases);
  const problems = placed.flatMap(({ path, material }) =>
    materialFaults(material, analysis.load.temperatureChange).map((message) => ({ path, message })),
  );
  const references = new Set(placed.flatMap(({ material }) => material.magnetostriction?.T0 ?? []));
  if (references.size !== 1) {
    const message =
      references.size === 0
        ? 'no material has magnetostriction: { lambdaS, Ms, sigmaS, chiM, beta, T0, Tc }'
        : `temperatureChange counts from one T0, but the materials give ${[...references].join(' and ')} K`;
    problems.push({ path: ['analysis', 'type'], message });
  }
  return [
    ...checkSection(point, analysis.solver, preview),
    ...loadProblems(analysis),
    ...checkFineness(analysis),
    ...problems,
  ];
}

function loadProblems({ load }: MagnetostrictionSettings): Problem[] {
  return COMPONENT_NAMES.filter(
    (name) => load.strain?.[`e${name}`] !== undefined && load.stress?.[`s${name}`] !== undefined,
  ).map((name) => ({
    path: ['analysis', 'load', 'stress', `s${name}`],
    message: `give e${name} or s${name}, not both`,
  }));
}

function materialFaults(material: Material, temperatureChange: number): string[] {
  const { elasticity, cte, magnetostriction, permeability = 1 } = material;
  if (elasticity === undefined) {
    return ['magnetostriction needs the elastic constants of every phase'];
  }
  const faults: string[] = [];
  if (temperatureChange !== 0 && cte === undefined && !isVoid(material)) {
    faults.push('a temperatureChange needs the cte of every solid phase');
  }
  if (magnetostriction === undefined) {
    return faults;
  }
  if (hasElasticAxis(material)) {
    faults.push('a magnetostrictive material must be isotropic, with E, nu and one cte');
  }
  if (permeability !== 1) {
    faults.push('a magnetostrictive material has its permeability from chiM, so leave it out');
  }
  const { T0, Tc } = magnetostriction;
  const temperature = T0 + temperatureChange;
  if (temperature >= Tc || temperature <= 0) {
    faults.push(`the law holds between 0 K and Tc = ${Tc} K, not at ${temperature} K`);
  }
  return faults;
}
