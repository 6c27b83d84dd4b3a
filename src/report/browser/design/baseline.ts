// Results as relative deviations from a baseline, a model or one series, to show small differences.

import type { Numbers, Result } from '#report/data';
import type { DesignAxis } from './axes.js';
import type { PlotSeries } from './series.js';

interface Baseline {
  label: string;
  /** At each point. Null where there is nothing to compare with. */
  valuesFor(result: Result): Numbers;
}

export function modelBaseline(label: string): Baseline {
  return {
    label,
    valuesFor: ({ overlays }) => overlays.find((one) => one.label === label)?.lines[0] ?? [],
  };
}

/** Compares each point with the one of `series` at the same place on the axis. */
export function seriesBaseline({ label, points }: PlotSeries, { factor }: DesignAxis): Baseline {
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

export function deviationsOf(result: Result, baseline: Baseline): Result {
  const bases = baseline.valuesFor(result);
  const relative = (values: Numbers, origin: (base: number) => number): Numbers =>
    values.map((value, point) => {
      const base = bases[point];
      return value === null || !base ? null : (value - origin(base)) / Math.abs(base);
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
