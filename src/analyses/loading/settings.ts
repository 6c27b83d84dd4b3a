import { z } from 'zod';
import type { Problem } from '#errors';
import type { Leg, Load } from '#numerics/materials/load-path';
import { COMPONENT_NAMES, MANDEL_WEIGHTS } from '#numerics/materials/mandel';
import { isIsotropic, isVoid, type Material } from '#numerics/materials/material';
import { lawsOf, NONLINEAR_LAWS } from '#numerics/materials/nonlinear-laws';
import { hasExpansion } from '#numerics/materials/properties';
import { choice, quantity, share, whole } from '#spec/field-types';
import type { Point } from '#spec/point';
import type { Preview } from '../analysis.js';
import { materialsWithPaths } from '../checks.js';
import { stepsSchema, strainSchema, stressSchema } from '../curve-columns.js';

const LAW_NAMES = NONLINEAR_LAWS.map(({ name }) => name);

const legSchema = z.strictObject({
  strain: strainSchema.optional().describe('Mean strains to reach, as tensor components.'),
  stress: stressSchema.optional().describe('Mean stresses to reach.'),
  others: choice(['fixed', 'free'])
    .optional()
    .describe(
      'The components not named go to zero strain (fixed) or to zero stress (free). Without it ' +
        'they keep what the leg before prescribed, which at first is zero strain.',
    ),
  temperatureChange: quantity('temperatureChange')
    .optional()
    .describe('The change from the stress-free temperature to reach.'),
  steps: stepsSchema(40),
});

export const loadingSchema = z.strictObject({
  type: z.literal('loading').describe(`A stress-strain curve with ${LAW_NAMES.join(' or ')}`),
  solver: choice(['voxel']).default('voxel').describe('Only the voxel solver is nonlinear.'),
  resolution: whole({ min: 1 }).optional().describe('One fixed grid, not extrapolated.'),
  accuracy: share({ min: 1e-4, max: 0.5 })
    .optional()
    .describe('The relative discretization error wanted. Without it, grids of 16 and 32 are used.'),
  maxResolution: whole({ min: 8 })
    .optional()
    .describe('The finest grid that accuracy may ask for: 64.'),
  tolerance: share({ min: 1e-10, max: 1e-3 })
    .default(1e-5)
    .describe('The unbalanced stress that a step may leave, over the stress in the cell.'),
  load: z
    .union([legSchema, z.array(legSchema).min(1)])
    .describe('Where the load goes from zero, or a list of such legs, one after another.'),
});

const GRID_FIELDS = ['resolution', 'accuracy', 'maxResolution'] as const;

export type LoadingSettings = z.output<typeof loadingSchema>;
type LegSettings = z.output<typeof legSchema>;

export function legsOf({ load }: LoadingSettings): Leg[] {
  let end: Load = {
    byStress: Array(6).fill(false),
    values: new Float64Array(6),
    temperatureChange: 0,
  };
  return [load].flat().map((leg) => {
    end = endOf(leg, end);
    return { end, steps: leg.steps };
  });
}

function endOf({ strain, stress, others, temperatureChange }: LegSettings, before: Load): Load {
  const byStress = others ? Array(6).fill(others === 'free') : [...before.byStress];
  const values = others ? new Float64Array(6) : before.values.slice();
  COMPONENT_NAMES.forEach((name, i) => {
    const value = strain?.[`e${name}`] ?? stress?.[`s${name}`];
    if (value !== undefined) {
      byStress[i] = stress?.[`s${name}`] !== undefined;
      values[i] = value * MANDEL_WEIGHTS[i];
    }
  });
  return { byStress, values, temperatureChange: temperatureChange ?? before.temperatureChange };
}

export function checkLoading(point: Point<LoadingSettings>, preview: Preview): Problem[] {
  return [
    ...checkLoad(point),
    ...checkGrid(point.analysis, preview),
    ...materialsWithPaths(point.phases).flatMap(({ material, path }) => [
      ...checkMaterial(material, path),
    ]),
  ];
}

function* checkGrid(analysis: LoadingSettings, { image }: Preview): Generator<Problem> {
  const given = GRID_FIELDS.filter((field) => analysis[field] !== undefined);
  if (image !== undefined && given.length > 0) {
    const message = `loading solves an image on its own voxels, so it takes no ${given[0]}`;
    yield { path: ['analysis', given[0]], message };
  } else if (given[0] === 'resolution' && given.length > 1) {
    const message = `give either resolution (one fixed grid) or ${given[1]}, not both`;
    yield { path: ['analysis', 'resolution'], message };
  }
}

function* checkLoad({ analysis, phases }: Point<LoadingSettings>): Generator<Problem> {
  const isList = Array.isArray(analysis.load);
  for (const [index, { strain, stress, temperatureChange }] of [analysis.load].flat().entries()) {
    const path = isList ? ['analysis', 'load', index] : ['analysis', 'load'];
    for (const name of COMPONENT_NAMES) {
      if (strain?.[`e${name}`] !== undefined && stress?.[`s${name}`] !== undefined) {
        const message = `e${name} and s${name} are both given; a component takes one or the other`;
        yield { path: [...path, 'stress', `s${name}`], message };
      }
    }
    if (temperatureChange && !hasExpansion(phases)) {
      const message = 'a temperature change needs the cte of every phase';
      yield { path: [...path, 'temperatureChange'], message };
    }
  }
  const isLoaded = ({ end }: Leg) => end.temperatureChange !== 0 || end.values.some(Boolean);
  if (!legsOf(analysis).some(isLoaded)) {
    const message =
      'the load is zero throughout; give one such as { strain: { e11: 1% }, others: free }';
    yield { path: ['analysis', 'load'], message };
  }
}

function* checkMaterial(material: Material, path: Problem['path']): Generator<Problem> {
  const [law, second] = lawsOf([material]);
  if (material.elasticity === undefined) {
    yield { path, message: 'loading needs elastic constants, such as E and nu' };
  } else if (second) {
    yield { path, message: `a phase takes ${law.name} or ${second.name}, not both` };
  } else if (law && !isIsotropic(material.elasticity)) {
    yield { path, message: `${LAW_NAMES.join(' and ')} need isotropic elastic constants` };
  }
  if (path[0] === 'matrix' && isVoid(material)) {
    yield { path, message: 'a void matrix carries no load' };
  }
}
