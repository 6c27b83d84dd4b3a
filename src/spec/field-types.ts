// The kinds of value that a campaign's fields take. Each is a zod schema that reads the value as
// people type it, and that tells the reader of the file what it accepts.

import { z } from 'zod';
import { matchName, nearestName } from '#formats/text/names';
import { commaAmbiguity, parseNumber, splitNumber } from '#formats/text/numbers';
import type { Column, Value } from '#table';
import { DIMENSIONS, type Dimension, toSi } from './units.js';

/** In SI. `min` and `max` are allowed values themselves; `above` and `below` are not. */
export interface Bounds {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
}

export interface FieldType<Output extends Value = Value> {
  type: Column['type'];
  dimension?: Dimension;
  /** Completes "expected …". */
  accepts: string;
  /** Undefined if the value is not accepted. */
  read(given: unknown): Output | undefined;
  /** The likely cause of a refusal. */
  hint?(given: unknown): string | undefined;
  jsonSchema: Record<string, unknown>;
}

const FIELDS = new WeakMap<object, FieldType>();

/** The field that a schema from this file stands for, whatever description it was given. */
export function fieldTypeOf(schema: z.core.$ZodType): FieldType | undefined {
  return schema instanceof z.ZodPipe ? FIELDS.get(schema.in) : undefined;
}

/** A number with a unit, such as `75 GPa`, or a bare number in SI. The output is in SI. */
export function quantity(dimension: Dimension, bounds: Bounds = {}) {
  const measure = DIMENSIONS[dimension];
  const example = 'example' in measure ? `, such as ${measure.example}` : '';
  return schemaOf({
    type: 'float',
    dimension,
    accepts: `${measure.noun}${describeBounds(bounds)}${example}`,
    read: (given) => within(readQuantity(given, dimension), bounds),
    hint: (given) => spellingHint(given, dimension),
    jsonSchema: numberSchema('number', bounds),
  });
}

/** A part of a whole, as `0.3` or `30%`. It lies from 0 to 1 unless the bounds say otherwise. */
export function share(limits: Bounds = {}) {
  const bounds = { min: 0, max: 1, ...limits };
  return schemaOf({
    type: 'float',
    dimension: 'number',
    accepts: `a share${describeBounds(bounds)}, as a number or with %`,
    read: (given) => within(readQuantity(given, 'number'), bounds),
    hint: (given) => spellingHint(given, 'number') ?? percentHint(given, bounds),
    jsonSchema: numberSchema('number', bounds),
  });
}

export function whole(bounds: Bounds = {}) {
  return schemaOf({
    type: 'integer',
    accepts: `a whole number${describeBounds(bounds)}`,
    read(given) {
      const value = within(readQuantity(given, 'number'), bounds);
      return Number.isSafeInteger(value) && !hasUnit(given) ? value : undefined;
    },
    hint: (given) => commaAmbiguity(String(given)),
    jsonSchema: numberSchema('integer', bounds),
  });
}

export function flag() {
  return schemaOf({
    type: 'boolean',
    accepts: 'true or false',
    read(given) {
      const word = typeof given === 'object' ? '' : String(given).trim();
      return /^(true|yes|on|1|false|no|off|0)$/i.test(word) ? /^(t|y|on|1)/i.test(word) : undefined;
    },
    jsonSchema: { type: 'boolean' },
  });
}

/** One of the names, in any letter case and with `_`, `-` or spaces between its words. */
export function choice<const Name extends string>(names: readonly Name[]) {
  return schemaOf({
    type: 'string',
    accepts: names.length === 1 ? names[0] : `one of ${names.join(', ')}`,
    read: (given) => (typeof given === 'string' ? matchName(given, names) : undefined),
    hint(given) {
      const nearest = typeof given === 'string' ? nearestName(given, names) : undefined;
      return nearest && `did you mean ${nearest}?`;
    },
    jsonSchema: { enum: names },
  });
}

/** Free text. `accepts` says what it stands for, such as "a file name". */
export function text(accepts: string) {
  return schemaOf({
    type: 'string',
    accepts,
    read(given) {
      const isScalar = typeof given === 'string' || typeof given === 'number';
      return (isScalar && String(given).trim()) || undefined;
    },
    jsonSchema: { type: ['string', 'number'] },
  });
}

/** Whether a quantity was typed with a unit. */
export function hasUnit(given: unknown): boolean {
  return typeof given === 'string' && Boolean(splitNumber(given)?.rest);
}

function schemaOf<Output extends Value>(field: FieldType<Output>) {
  const input = z.unknown().meta(field.jsonSchema);
  FIELDS.set(input, field);
  return input.transform((given, context): Output => {
    const value = field.read(given);
    if (value === undefined) {
      context.addIssue({ code: 'custom', message: `expected ${field.accepts}`, params: { field } });
      return z.NEVER;
    }
    return value;
  });
}

function readQuantity(given: unknown, dimension: Dimension): number | undefined {
  if (typeof given === 'number') {
    return given + 0;
  }
  const number = typeof given === 'string' ? splitNumber(given) : undefined;
  return number && toSi(number, dimension);
}

function within(value: number | undefined, bounds: Bounds): number | undefined {
  const { min = -Infinity, max = Infinity, above = -Infinity, below = Infinity } = bounds;
  const fits = value !== undefined && value >= min && value <= max;
  return fits && value > above && value < below ? value : undefined;
}

function describeBounds({ min, max, above, below }: Bounds): string {
  if (min !== undefined && max !== undefined && above === undefined && below === undefined) {
    return ` from ${min} to ${max}`;
  }
  const lower = above === undefined ? min !== undefined && `at least ${min}` : `above ${above}`;
  const upper = below === undefined ? max !== undefined && `at most ${max}` : `below ${below}`;
  const limits = [lower, upper].filter(Boolean).join(' and ');
  return limits && ` ${limits.startsWith('at') ? 'of ' : ''}${limits}`;
}

function spellingHint(given: unknown, dimension: Dimension): string | undefined {
  if (typeof given !== 'string') {
    return undefined;
  }
  const number = splitNumber(given);
  if (number === undefined || toSi(number, dimension) !== undefined) {
    return commaAmbiguity(given);
  }
  const units = Object.keys(DIMENSIONS[dimension].units).join(', ');
  return dimension === 'number' ? 'it takes no unit' : `"${number.rest}" is none of ${units}`;
}

function percentHint(given: unknown, bounds: Bounds): string | undefined {
  const asPercent = typeof given === 'object' ? undefined : parseNumber(`${given}%`);
  if (within(asPercent, bounds) === undefined) {
    return undefined;
  }
  return `if you mean per cent, write ${given}% or ${asPercent}`;
}

function numberSchema(type: 'number' | 'integer', { min, max, above, below }: Bounds) {
  const limits = { minimum: min, maximum: max, exclusiveMinimum: above, exclusiveMaximum: below };
  return { type: [type, 'string'], ...limits, pattern: '^\\s*[-+−]?[.,]?[0-9]' };
}
