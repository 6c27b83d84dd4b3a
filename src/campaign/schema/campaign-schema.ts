// The fields of a campaign file. Geometry and each analysis bring their own.

import { z } from 'zod';
import { ANALYSES } from '#analyses/registry';
import { SOURCE_SECTIONS } from '#sample/sources/registry';
import { choice, share, text, whole } from '#spec/field-types';
import { MODEL_NAMES } from '#summary/models/list';
import { LIMITS } from '../document/limits.js';
import { cellSchema, coatingFields, familyFields, filterSchema } from './geometry-schema.js';
import { materialSchema, matrixSchema } from './material-schema.js';
import { outlineOf } from './outline.js';

const coating = z.strictObject({
  ...coatingFields,
  material: materialSchema.optional().describe("The coating's material"),
});

const family = z.strictObject({
  material: materialSchema.optional().describe("The particles' material, or void"),
  ...familyFields,
  coating: coating.optional().describe('A layer around each particle'),
});

const sampleCount = whole({ min: 1, max: LIMITS.samples });

const sampleRule = z.strictObject({
  min: sampleCount.optional().describe('The fewest samples; 8 if left out'),
  max: sampleCount.optional().describe('The most samples; 200 if left out'),
  precision: share({ above: 0, below: 1 })
    .optional()
    .describe('The wanted half-width of the interval, over the mean'),
  of: text('the name of a result column')
    .optional()
    .describe("The result that precision applies to; the analysis's first if left out"),
});

/** The fields that make a point, apart from `analysis`, whose schema depends on its type. */
export const SECTIONS = {
  seed: whole({ min: 0 }).default(1).describe('With the geometry, decides every cell'),
  cell: cellSchema.optional().describe('The periodic box'),
  matrix: matrixSchema.optional().describe("The matrix's material"),
  particles: z
    .union([family, z.array(family).min(1).max(LIMITS.families)])
    .optional()
    .describe('One family of particles, or a list of families'),
  ...Object.fromEntries(SOURCE_SECTIONS.map(({ field, schema }) => [field, schema.optional()])),
  filter: filterSchema.optional().describe('Which candidate cells become samples'),
  models: z
    .array(choice(MODEL_NAMES))
    .default([])
    .describe('Mean-field estimates to add to the summary'),
  samples: z
    .union([sampleCount, sampleRule])
    .default(1)
    .describe('Cells for each point, or a rule that adds cells until the interval is narrow'),
  confidence: share({ min: 0.5, below: 1 }).default(0.95).describe('The level of the intervals'),
};

export type Sections = {
  [Key in keyof typeof SECTIONS]: z.output<(typeof SECTIONS)[Key]>;
} & Record<string, unknown>;

export function familiesOf({ particles = [] }: Sections) {
  return Array.isArray(particles) ? particles : [particles];
}

export const designSchema = z.strictObject({
  latinHypercube: whole({ min: 1, max: LIMITS.points }).describe(
    'The number of points to draw from the ranges under sweep',
  ),
  seed: whole({ min: 0 }).optional().describe("Decides the draw; the campaign's seed if left out"),
});

export const campaignSchema = z.strictObject({
  name: text('a name').optional().describe("The results' folder; the file's name if left out"),
  ...SECTIONS,
  analysis: z
    .union(ANALYSES.map(({ schema }) => schema))
    .optional()
    .describe('What is computed for each cell'),
  sweep: z.unknown().optional().describe('A list or range for any field, by its dotted path'),
  points: z.unknown().optional().describe('A list of path-to-value mappings, or a CSV file'),
  design: designSchema.optional().describe('Draws points from the ranges under sweep'),
  $schema: text('an address').optional().describe('Where editors find the JSON Schema'),
});

export const CAMPAIGN_OUTLINE = outlineOf(campaignSchema);
