import { z } from 'zod';
import { MAX_RESOLUTION } from '#numerics/meanfield/dilute/boxes';
import { DEFAULT_ACCURACY } from '#numerics/solvers/refinement';
import { choice, share, whole } from '#spec/field-types';

export const DEFAULT_DILUTE_SETTINGS = {
  type: 'dilute',
  solver: 'voxel',
  accuracy: DEFAULT_ACCURACY,
} as const;

export const diluteSchema = z
  .strictObject({
    type: z
      .literal('dilute')
      .describe('The concentration tensor of one particle in endless matrix'),
    solver: choice(['voxel']).default('voxel').describe('The discretization'),
    accuracy: share({ min: 1e-5, max: 0.5 })
      .optional()
      .describe("The error wanted, over the tensor's norm; 0.5 % unless there is a resolution"),
    resolution: whole({ min: 8, max: MAX_RESOLUTION })
      .optional()
      .describe('One fixed grid for the smallest box, not extrapolated'),
  })
  .overwrite((settings) =>
    settings.resolution === undefined ? { ...DEFAULT_DILUTE_SETTINGS, ...settings } : settings,
  );

export type DiluteSettings = z.output<typeof diluteSchema>;
