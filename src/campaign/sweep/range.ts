// A range of values for a numeric field: `{ from, to, step }` or `{ from, to, count, scale }`.

import { z } from 'zod';
import { matchName, nearestName } from '#formats/text/names';
import { roundTo } from '#numerics/math/scalars';
import { choice, type FieldType, fieldTypeOf, hasUnit, quantity, whole } from '#spec/field-types';
import { DIMENSIONS } from '#spec/units';
import { faultAt } from '../document/messages.js';
import { formatPath, isAbsent, type Node, type Path } from '../document/tree.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { refuseValue } from '../schema/issues.js';
import { numericField, outlineAt } from '../schema/outline.js';
import { checkPointCount } from './axis.js';

export interface Range {
  origin: string;
  path: Path;
  /** The range's values, if it has a step or a count. */
  values?: Node[];
  /** The value at a position from 0 to 1 along the range. */
  at(position: number): Node;
}

export const RANGE_KEYS = ['from', 'to', 'step', 'count', 'scale'] as const;
export const countSchema = whole({ min: 1 });
export const scaleSchema = choice(['linear', 'log']);

type Parts = Partial<Record<(typeof RANGE_KEYS)[number], Node>>;

interface Span {
  from: number;
  to: number;
  isLog: boolean;
  isWhole: boolean;
}

/** Results are keyed by value, so values are cut to digits that every spelling agrees on. */
const DIGITS = 12;

export function isRange({ entries }: Node): boolean {
  return [...(entries?.keys() ?? [])].some((key) => matchName(key, ['from', 'to']));
}

export function readRange(node: Node, path: Path): Range {
  const place = ['sweep', formatPath(path)];
  const field = numericField(outlineAt(CAMPAIGN_OUTLINE, path));
  if (field === undefined) {
    throw faultAt(node, place, 'a range needs a field that takes a number; give a list instead');
  }
  const parts = partsOf(node, place);
  const read = (key: keyof Parts, reader: FieldType | z.ZodType) =>
    readPart(parts[key] ?? { origin: node.origin, value: null }, [...place, key], reader);
  const span: Span = {
    from: Number(read('from', field)),
    to: Number(read('to', field)),
    isLog: parts.scale !== undefined && read('scale', scaleSchema) === 'log',
    isWhole: field.type === 'integer',
  };
  if (span.isLog && (span.from * span.to <= 0 || parts.step)) {
    throw faultAt(node, place, 'scale: log needs a count, and ends of one sign that are not 0');
  }
  if (parts.step && parts.count) {
    throw faultAt(node, place, 'give a step or a count, not both');
  }
  const unit = sharedUnit(parts, field, place);
  const nodeOf = (value: number) => ({
    origin: node.origin,
    value: unit ? `${value} ${unit}` : value,
  });
  const values = parts.step
    ? byStep(span, Number(read('step', stepSchema(field))), parts.step, place)
    : parts.count && byCount(span, Number(read('count', countSchema)), parts.count, place);
  return {
    origin: node.origin,
    path,
    values: values?.map(nodeOf),
    at: (position) => nodeOf(drawnValue(span, position)),
  };
}

function partsOf(node: Node, place: Path): Parts {
  const parts: Parts = {};
  for (const [typed, child] of node.entries ?? []) {
    const key = matchName(typed, RANGE_KEYS);
    if (key === undefined || key in parts) {
      const nearest = key ? undefined : nearestName(typed, RANGE_KEYS);
      const hint = nearest ? ` (did you mean ${nearest}?)` : '';
      throw faultAt(
        child,
        [...place, typed],
        `a range takes ${RANGE_KEYS.join(', ')}, once each${hint}`,
      );
    }
    parts[key] = isAbsent(child) ? undefined : child;
  }
  return parts;
}

function readPart(node: Node, path: Path, reader: FieldType | z.ZodType) {
  const field = reader instanceof z.ZodType ? (fieldTypeOf(reader) as FieldType) : reader;
  return field.read(node.value) ?? refuseValue(node, path, { fields: [field] });
}

function stepSchema({ dimension }: FieldType): z.ZodType {
  if (dimension === undefined) {
    return whole();
  }
  return quantity(dimension === 'temperature' ? 'temperatureChange' : dimension);
}

/** The SI unit, if the range was typed with units. `step: 50` beside `200 kA/m` is refused. */
function sharedUnit({ from, to, step }: Parts, { dimension }: FieldType, place: Path) {
  const given = [from, to, step].filter((part) => part !== undefined);
  if (!dimension || dimension === 'number' || !given.some(({ value }) => hasUnit(value))) {
    return undefined;
  }
  const bare = given.find(({ value }) => !hasUnit(value) && Number(value) !== 0);
  if (bare !== undefined) {
    throw faultAt(bare, place, 'give a unit with each of from, to and step, or with none');
  }
  return DIMENSIONS[dimension].si;
}

function byStep(span: Span, step: number, node: Node, place: Path): number[] {
  const length = Math.abs(span.to - span.from);
  const intervals = length / Math.abs(step) + 1e-9;
  if (step === 0 || (length > 0 && intervals < 1) || (step < 0 && span.to > span.from)) {
    throw faultAt(
      node,
      [...place, 'step'],
      `this step does not lead from ${span.from} to ${span.to}`,
    );
  }
  const count = Math.floor(intervals) + 1;
  checkPointCount(count, node.origin);
  const stride = Math.abs(step) * Math.sign(span.to - span.from);
  return Array.from({ length: count }, (_, index) => roundValue(span.from + index * stride, span));
}

function byCount(span: Span, count: number, node: Node, place: Path): number[] {
  checkPointCount(count, node.origin);
  if (count === 1 && span.from !== span.to) {
    throw faultAt(node, [...place, 'count'], 'expected at least 2, to hold both ends of the range');
  }
  const positions = Array.from({ length: count }, (_, index) => index / Math.max(1, count - 1));
  // Whole numbers that round to the same value count once.
  return [...new Set(positions.map((position) => roundValue(interpolate(span, position), span)))];
}

/** Each whole number takes an equal part of a linear range, the two ends included. */
function drawnValue(span: Span, position: number): number {
  const margin = span.isWhole && !span.isLog ? 0.5 * Math.sign(span.to - span.from) : 0;
  const widened = { ...span, from: span.from - margin, to: span.to + margin };
  return roundValue(interpolate(widened, position), span);
}

function interpolate({ from, to, isLog }: Span, position: number): number {
  return isLog ? from * (to / from) ** position : from + (to - from) * position;
}

/** Drops round-off: 0.15000000000000002 is 0.15. Near a crossing of zero, fewer digits are sound. */
function roundValue(value: number, { from, to, isLog, isWhole }: Span): number {
  if (isWhole) {
    return Math.round(value) + 0;
  }
  const scale = isLog ? Math.abs(value) : Math.max(Math.abs(from), Math.abs(to));
  const end = [from, to].find((candidate) => Math.abs(value - candidate) <= 1e-14 * scale);
  const lostDigits = Math.floor(Math.log10(scale)) - Math.floor(Math.log10(Math.abs(value)));
  const digits = Math.min(DIGITS, DIGITS + 2 - lostDigits);
  return end ?? (digits >= 1 ? roundTo(value, digits) : 0);
}
