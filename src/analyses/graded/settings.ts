import { z } from 'zod';
import type { Problem } from '#errors';
import { isotropicConstants, isVoid } from '#numerics/materials/material';
import { lawsOf } from '#numerics/materials/nonlinear-laws';
import { hasExpansion } from '#numerics/materials/properties';
import { isNamedProfile, surveyProfile } from '#numerics/math/profile';
import { allowsTengNorm } from '#numerics/meanfield/graded/layer';
import { choice, flag, quantity, whole } from '#spec/field-types';
import type { Point } from '#spec/point';
import { profileFault, profileSchema } from '#spec/profile-schema';
import type { Preview } from '../analysis.js';
import { stepsSchema } from '../curve-columns.js';

export const gradedSchema = z.strictObject({
  type: z.literal('graded').describe('A mean-field model of spheres graded through a thickness'),
  profile: profileSchema
    .default('uniform')
    .describe('The fraction along the thickness x in [0, 1].'),
  stressNorm: choice(['ju-chen', 'teng'])
    .default('ju-chen')
    .describe("The matrix's stress norm: the exact integral, or that of Teng et al.'s tables."),
  pairInteraction: flag()
    .default(true)
    .describe('Whether spheres interact in pairs. Without it, a layer is Mori-Tanaka.'),
  layers: whole({ min: 1, max: 10_000 }).default(200).describe('The number of equal layers.'),
  load: z
    .strictObject({
      stress: z
        .strictObject({ s33: quantity('stress').describe('Tension is positive.') })
        .optional()
        .describe('The stress along the thickness at the last step.'),
      temperatureChange: quantity('temperatureChange')
        .default(0)
        .describe('Applied at zero stress, as step 0.'),
      steps: stepsSchema(40),
    })
    .prefault({})
    .describe('A temperature change, then a rising uniaxial stress.'),
});

export type GradedSettings = z.output<typeof gradedSchema>;

export function checkGraded(point: Point<GradedSettings>, { substitute }: Preview): Problem[] {
  if (substitute !== undefined) {
    const message = `the graded model takes a profile, not ${substitute.noun}`;
    return [{ path: [substitute.field], message }];
  }
  if (point.phases.families.length !== 1) {
    return [{ path: ['particles'], message: 'the graded model takes one family of spheres' }];
  }
  return [...checkGeometry(point), ...checkMaterials(point)];
}

function checkGeometry({ recipe, phases, analysis }: Point<GradedSettings>): Problem[] {
  const { profile } = analysis;
  const family = recipe?.families[0];
  if (family === undefined && isNamedProfile(profile)) {
    const message = `the ${profile} profile needs the mean fraction to scale to`;
    return [{ path: ['particles', 0, 'volumeFraction'], message }];
  }
  if (family !== undefined && family.shape !== 'sphere') {
    const message = `the graded model holds for spheres only, not for ${family.shape}`;
    return [{ path: ['particles', 0, 'shape'], message }];
  }
  const mean = family?.volumeFraction ?? 0;
  const isSevered =
    isVoid(phases.families[0].material) && surveyProfile(profile, mean).largest >= 1;
  const message =
    profileFault(profile, mean) ??
    (isSevered ? 'the voids reach a fraction of 1, where nothing carries the stress' : undefined);
  return message === undefined ? [] : [{ path: ['analysis', 'profile'], message }];
}

function checkMaterials({ phases, analysis }: Point<GradedSettings>): Problem[] {
  const { matrix } = phases;
  const [{ material, coating }] = phases.families;
  const particlePath = ['particles', 0, 'material'];
  const outer = isotropicConstants(matrix);
  const inner = isotropicConstants(material);
  const problems: Problem[] = [];
  const refuseIf = (fault: unknown, path: Problem['path'], message: string) => {
    if (fault) {
      problems.push({ path, message });
    }
  };
  const needsIsotropy = 'the graded model needs isotropic constants: E and nu, or K and G';
  refuseIf(!outer?.E, ['matrix'], needsIsotropy);
  refuseIf(!inner, particlePath, needsIsotropy);
  refuseIf(coating, ['particles', 0, 'coating'], 'the graded model has no coatings');
  for (const { name } of lawsOf([matrix])) {
    refuseIf(name !== 'plasticity', ['matrix', name], `the graded model has no ${name}`);
  }
  refuseIf(
    lawsOf([material]).length > 0,
    particlePath,
    "the graded model's particles stay elastic",
  );
  refuseIf(
    matrix.plasticity?.h === 0,
    ['matrix', 'plasticity', 'h'],
    'the graded model prescribes the stress, so the matrix must harden: give h above 0',
  );
  refuseIf(
    typeof matrix.cte === 'object' || typeof material.cte === 'object',
    typeof matrix.cte === 'object' ? ['matrix', 'cte'] : [...particlePath, 'cte'],
    'the graded model needs one cte for all directions',
  );
  refuseIf(
    analysis.load.temperatureChange !== 0 && !hasExpansion(phases),
    ['analysis', 'load', 'temperatureChange'],
    'a temperature change needs the cte of the matrix and of the particles',
  );
  refuseIf(
    analysis.stressNorm === 'teng' && outer && inner && !allowsTengNorm(outer, inner),
    ['analysis', 'stressNorm'],
    'the teng norm needs particles that are stiffer than the matrix in both K and G, or softer ' +
      'in both; use ju-chen',
  );
  return problems;
}
