// Which points a figure shows, and which of them belong together.

import type { SweptColumn } from '#report/data';
import { describePoint } from '../wording/names.js';
import { type Factor, isNumeric, isVaried, levelCount, levelLabel } from './factors.js';

/** For each factor: the level at which it is held, or `all` to draw each level as a series. */
export type Selection = Map<Factor, number | 'all'>;

export interface PlotSeries {
  /** Empty if it is the only one. */
  label: string;
  points: number[];
}

/** Splits factors into series while there are at most `maxSeries`, shapes and profiles first. */
export function defaultSelection(factors: Factor[], maxSeries: number): Selection {
  const rank = (factor: Factor) => (/shape|profile/i.test(factor.key) ? 0 : levelCount(factor));
  const selection: Selection = new Map(factors.map((factor) => [factor, 0]));
  let series = 1;
  for (const factor of factors.toSorted((a, b) => rank(a) - rank(b))) {
    if (series * levelCount(factor) <= maxSeries) {
      series *= levelCount(factor);
      selection.set(factor, 'all');
    } else {
      // The last of a range is the finest grid or the highest fraction, which says most.
      const isRange = factor.fields.length === 1 && isNumeric(factor.fields[0]);
      selection.set(factor, isRange ? levelCount(factor) - 1 : 0);
    }
  }
  return selection;
}

export function seriesOf(selection: Selection, points: number[]): PlotSeries[] {
  const entries = [...selection];
  const split = entries.filter(([, level]) => level === 'all').map(([factor]) => factor);
  const isHeldAt = (point: number) =>
    entries.every(([{ levelOf }, level]) => level === 'all' || levelOf[point] === level);
  const byLevels = new Map<string, PlotSeries>();
  for (const point of points.filter(isHeldAt)) {
    const key = split.map(({ levelOf }) => levelOf[point]).join();
    const series = byLevels.get(key) ?? {
      label: split.map((factor) => levelLabel(factor, factor.levelOf[point])).join(', '),
      points: [],
    };
    series.points.push(point);
    byLevels.set(key, series);
  }
  return [...byLevels.values()];
}

/** Such as `sphere, matrix E 75 GPa`. The swept `fields` that have one value only count as held. */
export function describeHeld(selection: Selection, fields: SweptColumn[]): string {
  const constant = fields.filter((field) => !isVaried(field));
  const held = [...selection].flatMap(([factor, level]) =>
    level === 'all' ? [] : [levelLabel(factor, level)],
  );
  return [...held, describePoint(constant, 0)].filter(Boolean).join(', ');
}

/** At most `count` of the items, evenly spread, with the first and the last. */
export function subsample<Item>(items: Item[], count: number): Item[] {
  if (items.length <= count) {
    return items;
  }
  const stride = (items.length - 1) / (count - 1);
  return Array.from({ length: count }, (_, index) => items[Math.round(index * stride)]);
}
