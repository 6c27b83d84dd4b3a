import { z } from 'zod';
import type { Analysis } from './analysis.js';

export const noneAnalysis: Analysis<{ type: 'none' }> = {
  type: 'none',
  schema: z.strictObject({
    type: z.literal('none').describe('Geometry only: make and measure cells'),
  }),
  takesCell: true,
  check: (_, { substitute }) =>
    substitute
      ? [{ path: [substitute.field], message: `${substitute.noun} has no particles to measure` }]
      : [],
  columns: () => [],
  cost: () => ({ seconds: 0, bytes: 0 }),
  run: () => ({ status: 'ok', values: {} }),
};
