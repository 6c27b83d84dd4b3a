// The factors and levels of a design of experiments, recovered from its points, whatever the sweep.

import type { SweptColumn } from '#report/data';
import { capitalized, describePoint, fieldLabel, hasParts } from '../wording/names.js';
import { formatList } from '../wording/numbers.js';

/** Fields that change together, such as a shape and its aspect ratio. */
export interface Factor {
  key: string;
  fields: SweptColumn[];
  /** The level of each point. Levels are numbered as they first appear. */
  levelOf: number[];
  /** The first point of each level. */
  firstPoints: number[];
}

/** Two fields are crossed if more than this share of the pairs of their values occurs. */
const CROSSED_SHARE = 0.75;

export function factorOf(fields: SweptColumn[], pointCount: number): Factor {
  const levels = new Map<string, number>();
  const firstPoints: number[] = [];
  const levelOf = Array.from({ length: pointCount }, (_, point) => {
    const values = JSON.stringify(fields.map((field) => field.values[point]));
    const level = levels.get(values) ?? firstPoints.push(point) - 1;
    levels.set(values, level);
    return level;
  });
  return { key: fields.map(({ name }) => name).join(), fields, levelOf, firstPoints };
}

/** The factors of the first `pointCount` points. A field with one value belongs to none. */
export function factorsOf(fields: SweptColumn[], pointCount: number): Factor[] {
  const singles = fields.map((field) => factorOf([field], pointCount));
  let groups: Factor[][] = [];
  for (const single of singles.filter((one) => levelCount(one) > 1)) {
    const tied = groups.filter((group) => group.some((other) => !areCrossed(single, other)));
    groups = [...groups.filter((group) => !tied.includes(group)), [...tied.flat(), single]];
  }
  return groups.map((group) => {
    const members = group.flatMap((single) => single.fields);
    const inOrder = fields.filter((field) => members.includes(field));
    return factorOf(inOrder, pointCount);
  });
}

function areCrossed(first: Factor, second: Factor): boolean {
  const width = levelCount(second);
  const pairs = new Set(first.levelOf.map((level, point) => level * width + second.levelOf[point]));
  return pairs.size > CROSSED_SHARE * levelCount(first) * width;
}

export function levelCount({ firstPoints }: Factor): number {
  return firstPoints.length;
}

export function levelLabel({ fields, firstPoints }: Factor, level: number): string {
  return describePoint(fields, firstPoints[level]) || 'default';
}

export function factorTitle({ fields }: Factor): string {
  const outermost = fields.filter((field) => !fields.some((other) => hasParts(other, [field])));
  const words = outermost.map(fieldLabel);
  return capitalized(formatList(words.length > 3 ? [...words.slice(0, 2), 'others'] : words));
}

export function isVaried({ values }: SweptColumn): boolean {
  return values.some((value) => value !== values[0]);
}

export function isNumeric({ values }: SweptColumn): boolean {
  return values.every((value) => value === null || typeof value === 'number');
}
