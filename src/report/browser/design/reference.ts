// Results as deviations from a model or from one series, which shows what their own scale hides.

import type { Numbers, Result } from '../../data.js';
import type { Axis } from './axes.js';
import type { Series } from './series.js';

export interface Reference {
  label: string;
  /** At each point. Null where there is nothing to compare with. */
  valuesFor(result: Result): Numbers;
}

export function modelReference(label: string): Reference {
  return {
    label,
    valuesFor: ({ overlays }) => overlays.find((one) => one.label === label)?.lines[0] ?? [],
  };
}

/** Compares each point with the one of `series` at the same place on the axis. */
export function seriesReference({ label, points }: Series, { factor }: Axis): Reference {
  const pointAt = new Map(points.map((point) => [factor.levelOf[point], point]));
  return {
    label,
    valuesFor: ({ mean }) =>
      factor.levelOf.map((level) => {
        const point = pointAt.get(level);
        return point === undefined ? null : mean[point];
      }),
  };
}

export function deviationsOf(result: Result, reference: Reference): Result {
  const bases = reference.valuesFor(result);
  const relative = (values: Numbers, less: (base: number) => number): Numbers =>
    values.map((value, point) => {
      const base = bases[point];
      return value === null || !base ? null : (value - less(base)) / Math.abs(base);
    });
  const deviations = (values: Numbers) => relative(values, (base) => base);
  return {
    ...result,
    unit: '%',
    mean: deviations(result.mean),
    halfWidth: relative(result.halfWidth, () => 0),
    overlays: result.overlays.map(({ label, lines }) => ({ label, lines: lines.map(deviations) })),
  };
}
