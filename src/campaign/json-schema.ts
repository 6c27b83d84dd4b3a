// The JSON Schema that editors complete and check a campaign with. It knows standard spellings only.

import { z } from 'zod';
import { ANALYSES } from '#analyses/registry';
import { SOURCE_SECTIONS } from '#sample/sources/registry';
import { quantity } from '#spec/field-types';
import { formatPath, type Path } from './document/tree.js';
import { CAMPAIGN_OUTLINE, campaignSchema } from './schema/campaign-schema.js';
import { describeOutline, type Outline } from './schema/outline.js';
import { FIXED_FIELDS } from './sweep/axis.js';
import { countSchema, scaleSchema } from './sweep/range.js';

type Json = Record<string, unknown>;

const PATH_WITH_INDEX = '[.\\[][0-9]';

export function campaignJsonSchema(): Json {
  const base = convert(campaignSchema);
  const properties = base.properties as Record<string, Json>;
  const orText = (key: string, schema: Json) => ({
    description: properties[key].description,
    if: { type: 'string' },
    else: schema,
  });
  const abridged = SOURCE_SECTIONS.filter(({ mainField }) => mainField !== undefined);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'rvesweep campaign',
    ...base,
    properties: {
      ...properties,
      analysis: { description: properties.analysis.description, ...analysisSchema() },
      ...Object.fromEntries(abridged.map(({ field }) => [field, orText(field, properties[field])])),
      models: orText('models', properties.models),
      sweep: { ...properties.sweep, ...byPath(axisSchema) },
      points: orText('points', { type: 'array', minItems: 1, items: byPath(valueSchema) }),
    },
    definitions: { range: rangeSchema() },
  };
}

/** Nothing is required, since a sweep or `--set` may give any field. */
function convert(schema: z.ZodType): Json {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    unrepresentable: 'any',
    override({ jsonSchema }) {
      delete jsonSchema.required;
    },
  });
  return converted;
}

/** Chooses by `type`, so that an editor reports the faults of that analysis alone. */
function analysisSchema(): Json {
  const types = ANALYSES.map(({ type }) => type);
  const branches = ANALYSES.map(({ type, schema }, index) => ({
    if: { properties: { type: { const: type } }, required: index === 0 ? [] : ['type'] },
    // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
    then: convert(schema),
  }));
  const mapping = { type: 'object', properties: { type: { enum: types } }, allOf: branches };
  return { anyOf: [mapping, { enum: types }] };
}

function byPath(schemaOf: (outline: Outline) => Json): Json {
  const entries = [...fieldsUnder(CAMPAIGN_OUTLINE, [])]
    .filter(([path]) => !FIXED_FIELDS.includes(path[0]))
    .map(([path, outline]) => [
      formatPath(path),
      { description: `Takes ${describeOutline(outline)}`, ...schemaOf(outline) },
    ]);
  return {
    type: 'object',
    properties: Object.fromEntries(entries),
    patternProperties: { [PATH_WITH_INDEX]: {} },
    additionalProperties: false,
  };
}

function* fieldsUnder(outline: Outline, parent: Path): Generator<[Path, Outline]> {
  for (const [key, inner] of outline.keys ?? []) {
    yield [[...parent, key], inner];
    yield* fieldsUnder(inner, [...parent, key]);
  }
}

/** A mapping may set the field's siblings, and null leaves the field out. */
function valueSchema({ fields, items }: Outline): Json {
  const others = { type: ['object', 'null', ...(items ? ['array'] : [])] };
  return { anyOf: [...fields.map(({ jsonSchema }) => jsonSchema), others] };
}

function axisSchema(outline: Outline): Json {
  const list = { type: 'array', minItems: 1, items: valueSchema(outline) };
  const mapping = outline.keys ? { type: 'object' } : { $ref: '#/definitions/range' };
  return { anyOf: [list, mapping, ...outline.fields.map(({ jsonSchema }) => jsonSchema)] };
}

function rangeSchema(): Json {
  const range = z.strictObject({
    from: quantity('number').describe('The first value'),
    to: quantity('number').describe('The last value'),
    step: quantity('number').describe('The distance between values'),
    count: countSchema.describe('The number of values, in place of a step'),
    scale: scaleSchema.describe('How a count of values is spread'),
  });
  return { ...convert(range), required: ['from', 'to'] };
}
