// Design points in words.

import type { Field } from '../../data.js';
import { fieldWords, pathOf } from './names.js';
import { formatNumber } from './numbers.js';
import { type Unit, unitFor, withUnit } from './units.js';

/** Their values say what they are values of. */
const SELF_EXPLAINING = /(shape|arrangement|solver|type)$/;

/** A page words up to 10,000 points, so what they share is worked out once. */
const wordings = new WeakMap<Field, { unit: Unit; words: string; path: string }>();

function wordingOf(field: Field) {
  const wording = wordings.get(field) ?? {
    unit: unitFor(field, field.values),
    words: fieldWords(field),
    path: pathOf(field),
  };
  wordings.set(field, wording);
  return wording;
}

export function fieldUnit(field: Field): Unit {
  return wordingOf(field).unit;
}

/** Without the unit. A dash where the point has no such field. */
export function fieldValue(field: Field, point: number): string {
  const value = field.values[point];
  if (typeof value !== 'number') {
    return String(value ?? '–');
  }
  return field.name === 'seed' ? String(value) : formatNumber(value / fieldUnit(field).size);
}

/** Such as `spheroid, aspect ratio 2`. */
export function describePoint(fields: Field[], point: number): string {
  const phrases = telling(fields, point).map((field) => {
    const { unit, words, path } = wordingOf(field);
    const value = withUnit(fieldValue(field, point), unit);
    if (field.name === 'count') {
      return `${value} ${words}`;
    }
    return SELF_EXPLAINING.test(path) ? value : `${words} ${value}`;
  });
  return phrases.join(', ');
}

/** The fields that the point has, less a mapping whose own fields are among them. */
function telling(fields: Field[], point: number): Field[] {
  const given = fields.filter(({ values }) => values[point] !== null);
  return given.filter((field) => !hasParts(field, given));
}

export function hasParts(field: Field, fields: Field[]): boolean {
  return fields.some((other) => wordingOf(other).path.startsWith(`${wordingOf(field).path}.`));
}
