import { z } from 'zod';
import { choice, type FieldType, fieldTypeOf, flag, quantity, text } from '#spec/field-types';

/** All that a schema accepts at one place, with the branches of its unions merged. */
export interface Outline {
  /** The kinds of single value. */
  fields: FieldType[];
  /** Present if it takes a mapping. */
  keys?: Map<string, Outline>;
  /** Present if it takes a list. */
  items?: Outline;
}

const outlines = new WeakMap<z.core.$ZodType, Outline>();

export function outlineOf(schema: z.core.$ZodType): Outline {
  const outline = outlines.get(schema) ?? buildOutline(schema);
  outlines.set(schema, outline);
  return outline;
}

function buildOutline(schema: z.core.$ZodType): Outline {
  const field = fieldTypeOf(equivalentField(schema));
  if (field !== undefined) {
    return { fields: [field] };
  }
  const { def } = (schema as z.core.$ZodTypes)._zod;
  switch (def.type) {
    case 'object': {
      const keys = Object.entries(def.shape).map(
        ([key, inner]) => [key, outlineOf(inner)] as const,
      );
      return { fields: [], keys: new Map(keys) };
    }
    case 'array':
      return { fields: [], items: outlineOf(def.element) };
    case 'tuple':
      return { fields: [], items: mergeOutlines(def.items.map(outlineOf)) };
    case 'union':
      return mergeOutlines(def.options.map(outlineOf));
    case 'pipe':
      return outlineOf(def.in instanceof z.ZodTransform ? def.out : def.in);
    default:
      return 'innerType' in def ? outlineOf(def.innerType) : { fields: [] };
  }
}

/** Our own field for one of zod's plain types. */
function equivalentField(schema: z.core.$ZodType): z.core.$ZodType {
  if (schema instanceof z.ZodLiteral || schema instanceof z.ZodEnum) {
    const names = [...(schema._zod.values ?? [])];
    return names.every((name) => typeof name === 'string') ? choice(names) : quantity('number');
  }
  if (schema instanceof z.ZodNumber) {
    return quantity('number');
  }
  if (schema instanceof z.ZodBoolean) {
    return flag();
  }
  return schema instanceof z.ZodString ? text('text') : schema;
}

function mergeOutlines(branches: Outline[]): Outline {
  const fields = branches.flatMap((branch) => branch.fields);
  const merged: Outline = { fields: [...new Map(fields.map((f) => [f.accepts, f])).values()] };
  const lists = branches.flatMap(({ items }) => items ?? []);
  if (lists.length > 0) {
    merged.items = mergeOutlines(lists);
  }
  const mappings = branches.flatMap(({ keys }) => (keys ? [keys] : []));
  if (mappings.length > 0) {
    const names = new Set(mappings.flatMap((keys) => [...keys.keys()]));
    const under = (name: string) => mergeOutlines(mappings.flatMap((keys) => keys.get(name) ?? []));
    merged.keys = new Map([...names].map((name) => [name, under(name)]));
  }
  return merged;
}

export function keysOf(outline: Outline): string[] {
  return [...(outline.keys?.keys() ?? [])];
}

export function outlineUnder(outline: Outline, key: string | number): Outline | undefined {
  return typeof key === 'number' ? outline.items : outline.keys?.get(key);
}

export function outlineAt(outline: Outline, path: (string | number)[]): Outline {
  return path.reduce((inner, key) => outlineUnder(inner, key) ?? { fields: [] }, outline);
}

export function numericField({ fields }: Outline): FieldType | undefined {
  return fields.find(({ type }) => type === 'float' || type === 'integer');
}

/** The value as the first field that accepts it reads it: in SI, or in its standard spelling. */
export function readScalar({ fields }: Outline, given: unknown) {
  for (const field of fields) {
    const value = field.read(given);
    if (value !== undefined) {
      return value;
    }
  }
  return undefined;
}

/** Completes "expected …". */
export function describeOutline(outline: Outline): string {
  const forms = outline.fields.map(({ accepts }) => accepts);
  if (outline.keys) {
    forms.push(`a mapping of ${keysOf(outline).join(', ')}`);
  }
  if (outline.items) {
    forms.push(outline.keys ? 'a list' : `a list, each entry ${describeOutline(outline.items)}`);
  }
  return forms.join(', or ') || 'another value';
}
