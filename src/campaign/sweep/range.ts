// A range of values for a numeric field: `{ from, to, step }` or `{ from, to, count, scale }`.

import { z } from 'zod';
import { matchName, nearestName } from '../../formats/text/names.js';
import { choice, type Field, fieldOf, hasUnit, quantity, whole } from '../fields.js';
import { CAMPAIGN_OUTLINE } from '../schema/campaign-schema.js';
import { refuseValue } from '../schema/issues.js';
import { numericField, outlineAt } from '../schema/outline.js';
import { faultAt } from '../source/faults.js';
import { isAbsent, type Node, type Path, spellPath } from '../source/tree.js';
import { MEASURES } from '../units.js';
import { checkPointCount } from './axis.js';
import { drawnValue, type Span, spreadValues, steppedValues } from './spacing.js';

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

export function isRange({ entries }: Node): boolean {
  return [...(entries?.keys() ?? [])].some((key) => matchName(key, ['from', 'to']));
}

export function readRange(node: Node, path: Path): Range {
  const place = ['sweep', spellPath(path)];
  const field = numericField(outlineAt(CAMPAIGN_OUTLINE, path));
  if (field === undefined) {
    throw faultAt(node, place, 'a range needs a field that takes a number; give a list instead');
  }
  const parts = partsOf(node, place);
  const read = (key: keyof Parts, reader: Field | z.ZodType) =>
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

function readPart(node: Node, path: Path, reader: Field | z.ZodType) {
  const field = reader instanceof z.ZodType ? (fieldOf(reader) as Field) : reader;
  return field.read(node.value) ?? refuseValue(node, path, { fields: [field] });
}

function stepSchema({ dimension }: Field): z.ZodType {
  if (dimension === undefined) {
    return whole();
  }
  return quantity(dimension === 'temperature' ? 'temperatureChange' : dimension);
}

/** The SI unit, if the range was typed with units. `step: 50` beside `200 kA/m` is refused. */
function sharedUnit({ from, to, step }: Parts, { dimension }: Field, place: Path) {
  const given = [from, to, step].filter((part) => part !== undefined);
  if (!dimension || dimension === 'number' || !given.some(({ value }) => hasUnit(value))) {
    return undefined;
  }
  const bare = given.find(({ value }) => !hasUnit(value) && Number(value) !== 0);
  if (bare !== undefined) {
    throw faultAt(bare, place, 'give a unit with each of from, to and step, or with none');
  }
  return MEASURES[dimension].si;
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
  return steppedValues(span, Math.abs(step), count);
}

function byCount(span: Span, count: number, node: Node, place: Path): number[] {
  checkPointCount(count, node.origin);
  if (count === 1 && span.from !== span.to) {
    throw faultAt(node, [...place, 'count'], 'expected at least 2, to hold both ends of the range');
  }
  return spreadValues(span, count);
}
