// The campaign fields that describe cells. All are optional, since a given cell stands in for them.

import { z } from 'zod';
import { SHAPE_NAMES } from '#numerics/geometry/shapes/index';
import { ARRANGEMENTS, DEFAULT_SWEEPS } from '#numerics/packing/recipe/recipe';
import { choice, quantity, share, whole } from '#spec/field-types';
import { profileSchema } from '#spec/profile-schema';

const MAX_PARTICLES = 1_000_000;
/** Lets 0.33, 0.33, 0.33 stand for thirds. */
const TRACE_TOLERANCE = 0.0101;

const length = quantity('length', { above: 0 });
const positive = quantity('number', { above: 0 });
const aspectRatio = quantity('number', { min: 0.001, max: 1000 });

function rangeOf(bound: typeof positive) {
  return z
    .strictObject({
      min: bound.describe('The least value.'),
      max: bound.describe('The largest value.'),
    })
    .refine(({ min, max }) => min <= max, 'min must not be above max');
}

const tensorDiagonal = z
  .tuple([share(), share(), share()])
  .refine(
    ([a11, a22, a33]) => Math.abs(a11 + a22 + a33 - 1) <= TRACE_TOLERANCE,
    'the three components of an orientation tensor must add up to 1',
  );

const sizeDistribution = z.union([
  z.strictObject({
    lognormal: quantity('number', { min: 0, max: 1 }).describe(
      'The standard deviation of the logarithm of the radius.',
    ),
  }),
  z.strictObject({ uniform: rangeOf(length).describe('The range of the radii, in proportion.') }),
  z.strictObject({
    table: z
      .array(z.tuple([length, quantity('number', { min: 0 })]))
      .min(1)
      .refine((rows) => rows.some(([, weight]) => weight > 0), 'some share must be above 0')
      .describe('Rows of [radius, share by number], both in proportion.'),
  }),
]);

export const coatingFields = {
  thickness: quantity('number', { min: 0, max: 10 }).describe(
    "The coating's thickness, as a share of the particle's radius.",
  ),
};

export const familyFields = {
  shape: choice(SHAPE_NAMES).optional().describe("The particles' shape; sphere by default."),
  aspectRatio: z
    .union([aspectRatio, rangeOf(aspectRatio)])
    .optional()
    .describe('Length along the axis over width across it, or a range to draw it from.'),
  boreRatio: share({ below: 1 })
    .optional()
    .describe("The radius of a drilled shape's bores, over the particle's radius."),
  boreAxis: choice(['axial', 'transverse'])
    .optional()
    .describe('Whether a drilled spheroid is bored along its axis or across it.'),
  count: whole({ min: 0, max: MAX_PARTICLES })
    .optional()
    .describe('The particles of this family in a cell. On a lattice, one unit cell by default.'),
  volumeFraction: share().optional().describe('The solid fraction, without any coating.'),
  sizeDistribution: sizeDistribution
    .optional()
    .describe('How the radii differ. The count and the fraction fix their scale.'),
  orientation: z
    .union([
      choice(['random', 'aligned', 'planar']),
      z.strictObject({ tensor: tensorDiagonal.describe('The components a11, a22 and a33.') }),
    ])
    .optional()
    .describe('The axes: random (the default), aligned with x (on lattices), in x-y, or a tensor.'),
  profile: profileSchema.optional().describe('How the fraction varies across a graded cell.'),
  profileAxis: choice(['x', 'y', 'z'])
    .optional()
    .describe('The axis along which the profile runs: x by default, y for fibres.'),
  arrangement: choice(ARRANGEMENTS)
    .optional()
    .describe('How particles are placed. The default, random, is RSA or else compaction.'),
  minGap: share({ below: 1 })
    .optional()
    .describe('The least distance between surfaces, as a share of the shortest cell edge.'),
  boundaryGap: share({ max: 0.25 })
    .optional()
    .describe("The least distance to the box's faces and corners, in the unit of minGap."),
  monteCarloSweeps: whole({ min: 0, max: 1_000_000 })
    .optional()
    .describe(`Random moves for each particle after compaction; ${DEFAULT_SWEEPS} by default.`),
};

export const cellSchema = z.strictObject({
  size: z.tuple([length, length, length]).optional().describe('The edges of the periodic box.'),
  coatingRule: choice(['parallel', 'similar'])
    .optional()
    .describe('What the packing ratio counts around each particle; parallel by default.'),
});

export const filterSchema = z.strictObject({
  packingRatio: z
    .strictObject({
      target: share().describe('The wanted packing ratio.'),
      tolerance: share({ above: 0 }).default(0.001).describe('How far off it may be, either way.'),
    })
    .optional()
    .describe('Keeps cells whose packing ratio lies in a window.'),
  minGap: z
    .strictObject({
      min: share().optional().describe('The least value.'),
      max: share().optional().describe('The largest value.'),
    })
    .refine(({ min = 0, max = 1 }) => min < max, 'min must be below max')
    .optional()
    .describe('Keeps cells whose least gap, over the shortest cell edge, lies in a range.'),
  orientationTensor: z
    .strictObject({
      target: tensorDiagonal.describe('The wanted a11, a22 and a33; the others are 0.'),
      tolerance: share({ above: 0 }).default(0.01).describe('How far off each component may be.'),
    })
    .optional()
    .describe('Keeps cells whose orientation tensor lies near a target.'),
  method: choice(['reject', 'steer'])
    .default('reject')
    .describe('Discard the cells that miss, or move particles until each cell passes.'),
  budget: whole({ min: 1 })
    .optional()
    .describe('The most candidates that a point may screen; by default about 15 minutes of work.'),
});

export type FamilyInput = z.output<z.ZodObject<typeof familyFields>> & {
  coating?: { thickness: number };
};
