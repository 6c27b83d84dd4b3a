import { z } from 'zod';
import { share } from '../campaign/fields.js';

export interface DiluteSettings {
  type: 'dilute';
  accuracy: number;
}

export const DEFAULT_DILUTE_SETTINGS: DiluteSettings = { type: 'dilute', accuracy: 0.005 };

export const diluteSchema: z.ZodType<DiluteSettings> = z.strictObject({
  type: z.literal('dilute').describe('The concentration tensor of one particle in endless matrix'),
  accuracy: share({ above: 0, below: 1 })
    .default(DEFAULT_DILUTE_SETTINGS.accuracy)
    .describe("The error wanted, relative to the tensor's norm"),
});
