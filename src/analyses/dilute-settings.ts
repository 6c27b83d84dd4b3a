import { z } from 'zod';
import { choice, share, whole } from '../campaign/fields.js';
import { MOST_RESOLUTION } from '../meanfield/dilute/boxes.js';

export interface DiluteSettings {
  type: 'dilute';
  solver: 'voxel';
  accuracy?: number;
  resolution?: number;
}

export const DEFAULT_DILUTE_SETTINGS = {
  type: 'dilute',
  solver: 'voxel',
  accuracy: 0.005,
} satisfies DiluteSettings;

export const diluteSchema: z.ZodType<DiluteSettings> = z
  .strictObject({
    type: z
      .literal('dilute')
      .describe('The concentration tensor of one particle in endless matrix'),
    solver: choice(['voxel']).default('voxel').describe('The discretization'),
    accuracy: share({ min: 1e-5, max: 0.5 })
      .optional()
      .describe("The error wanted, over the tensor's norm; 0.5 % unless there is a resolution"),
    resolution: whole({ min: 8, max: MOST_RESOLUTION })
      .optional()
      .describe('One fixed grid for the smallest box, not extrapolated'),
  })
  .overwrite((settings) =>
    settings.resolution === undefined ? { ...DEFAULT_DILUTE_SETTINGS, ...settings } : settings,
  );
