// How a mean and its interval settle as samples are added.

import * as Plot from '@observablehq/plot';
import type { RunningMean } from '#report/data';
import type { PickedPoint } from '../design/pick.js';
import { formatPercent, pluralize } from '../wording/numbers.js';
import { type FigureFrame, figure, linearScale, logScale, tips } from './figure.js';
import { seriesEntries } from './legend.js';
import { BAND_OPACITY, colourOf, INK } from './style.js';

const WANTED_DASH = '6 3';
const MAX_BANDS = 4;

/** `targets` are the relative half-widths that the points' rules ask for. */
export function halfWidthFigure(
  picked: PickedPoint<RunningMean>[],
  targets: number[],
  frame: FigureFrame,
): HTMLElement | undefined {
  const runs = runsOf(picked, ({ counts, mean, halfWidth }, label) =>
    counts
      .map((x, k) => ({ x, share: halfWidth[k] / Math.abs(mean[k]) }))
      .filter(({ share }) => share > 0 && Number.isFinite(share))
      .map(({ x, share }) => ({
        x,
        y: 100 * share,
        text: tip(`± ${formatPercent(share)}`, x, label),
      })),
  );
  const all = runs.flatMap(({ steps }) => steps);
  if (all.length === 0) {
    return undefined;
  }
  const wanted = targets.map((target) => 100 * target);
  return figure({
    ...frame,
    x: countScale(all),
    y: logScale('Half-width of the interval (%)', [...all.map(({ y }) => y), ...wanted]),
    marks: [
      Plot.ruleY(wanted, { stroke: INK, strokeDasharray: WANTED_DASH }),
      lines(runs),
      tips(all),
    ],
    legend: [
      seriesEntries(runs),
      wanted.length > 0 ? [{ label: 'Precision asked for', colour: INK, dash: WANTED_DASH }] : [],
    ],
  });
}

/** Each mean relative to where it ends, so that points of any size share the axes. */
export function runningMeanFigure(
  picked: PickedPoint<RunningMean>[],
  frame: FigureFrame,
): HTMLElement | undefined {
  const runs = runsOf(picked, ({ counts, mean, halfWidth }, label) => {
    const last = mean[mean.length - 1];
    const percent = (value: number) => (100 * (value - last)) / Math.abs(last);
    return (last === 0 ? [] : counts).map((x, k) => ({
      x,
      y: percent(mean[k]),
      low: percent(mean[k] - halfWidth[k]),
      high: percent(mean[k] + halfWidth[k]),
      text: tip(formatPercent(percent(mean[k]) / 100), x, label),
    }));
  });
  const all = runs.flatMap(({ steps }) => steps);
  if (all.length === 0) {
    return undefined;
  }
  const banded = runs.length <= MAX_BANDS ? runs : [];
  // The first intervals are so wide that they would flatten the rest, so they may run off.
  const lateEnds = banded
    .flatMap(({ steps }) => steps.slice(Math.min(2, steps.length - 1)))
    .flatMap(({ low, high }) => [low, high]);
  const band = { x: 'x', y1: 'low', y2: 'high', fillOpacity: BAND_OPACITY, clip: true };
  return figure({
    ...frame,
    x: countScale(all),
    y: linearScale('Mean less the final mean (%)', [...all.map(({ y }) => y), ...lateEnds]),
    marks: [
      banded.map(({ steps, colour }) => Plot.areaY(steps, { ...band, fill: colour })),
      lines(runs),
      tips(all),
    ],
    legend: [seriesEntries(runs)],
  });
}

function runsOf<Step>(
  picked: PickedPoint<RunningMean>[],
  stepsOf: (running: RunningMean, label: string) => Step[],
) {
  return picked.map(({ label, item }, index) => ({
    label,
    colour: colourOf(index, picked.length),
    dash: 'none',
    steps: stepsOf(item, label),
  }));
}

function lines(runs: { steps: object[]; colour: string }[]): Plot.Markish {
  return runs.map(({ steps, colour }) => [
    Plot.line(steps, { x: 'x', y: 'y', stroke: colour }),
    Plot.dot(steps.slice(-1), { x: 'x', y: 'y', fill: colour, r: 3 }),
  ]);
}

function countScale(steps: { x: number }[]): Plot.ScaleOptions {
  const counts = steps.map(({ x }) => x);
  return logScale('Number of samples', counts);
}

function tip(reading: string, count: number, label: string): string {
  return `${reading} after ${pluralize(count, 'sample')}\n${label}`.trim();
}
