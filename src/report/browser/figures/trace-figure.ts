// Curves over the load steps, and profiles over the layers, with their bands.

import * as Plot from '@observablehq/plot';
import type { Means, Quantity, Trace } from '#report/data';
import type { PickedPoint } from '../design/pick.js';
import { resultLabel } from '../wording/names.js';
import { estimateIn, labelWithUnit, type Unit, unitFor, withUnit } from '../wording/units.js';
import { type FigureFrame, figure, linearScale, tips } from './figure.js';
import { seriesEntries } from './legend.js';
import { BAND_OPACITY, colourOf, dashOf } from './style.js';

/** With more series than this, dashes hinder more than they help. */
const MAX_DASHED = 4;

export function traceFigure(
  picked: PickedPoint<Trace>[],
  [xColumn, yColumn]: Quantity[],
  frame: FigureFrame,
): HTMLElement | undefined {
  const columnOf = (trace: Trace, { name }: Quantity) => trace.find((one) => one.name === name);
  const [xUnit, yUnit] = [xColumn, yColumn].map((quantity) =>
    unitFor(
      quantity,
      picked.flatMap(({ item }) => columnOf(item, quantity)?.mean ?? []),
    ),
  );
  const curves = picked.flatMap(({ label, item }, index) => {
    const [x, y] = [columnOf(item, xColumn), columnOf(item, yColumn)];
    const colour = colourOf(index, picked.length);
    const dash = dashOf(picked.length <= MAX_DASHED ? index : 0);
    return x && y ? [{ label, colour, dash, steps: stepsOf(label, [x, y], [xUnit, yUnit]) }] : [];
  });
  const steps = curves.flatMap((curve) => curve.steps);
  if (steps.length === 0) {
    return undefined;
  }
  return figure({
    ...frame,
    x: linearScale(
      labelWithUnit(resultLabel(xColumn), xUnit),
      steps.flatMap(({ left, right }) => [left, right]),
    ),
    y: linearScale(
      labelWithUnit(resultLabel(yColumn), yUnit),
      steps.flatMap(({ low, high }) => [low, high]),
    ),
    marks: [
      curves.map(({ steps, colour }) => bands(steps, colour)),
      curves.map(({ steps, colour, dash }) =>
        Plot.line(steps, {
          x: 'x',
          y: 'y',
          stroke: colour,
          strokeDasharray: dash,
          className: 'curve',
        }),
      ),
      tips(steps),
    ],
    legend: [seriesEntries(curves)],
  });
}

function stepsOf(label: string, [xColumn, yColumn]: Means[], [xUnit, yUnit]: Unit[]) {
  return xColumn.mean.flatMap((xMean, step) => {
    const yMean = yColumn.mean[step];
    if (xMean === null || yMean === null) {
      return [];
    }
    const [xHalfWidth, yHalfWidth] = [xColumn.halfWidth[step] ?? 0, yColumn.halfWidth[step] ?? 0];
    const reading = [
      withUnit(estimateIn(yUnit, yMean, yHalfWidth), yUnit),
      withUnit(estimateIn(xUnit, xMean, xHalfWidth), xUnit),
    ];
    return {
      x: xMean / xUnit.size,
      y: yMean / yUnit.size,
      left: (xMean - xHalfWidth) / xUnit.size,
      right: (xMean + xHalfWidth) / xUnit.size,
      low: (yMean - yHalfWidth) / yUnit.size,
      high: (yMean + yHalfWidth) / yUnit.size,
      text: `${reading.join(' at ')}\n${label}`.trim(),
    };
  });
}

/** Under a prescribed stress it is the strain that scatters, so a band can lie either way. */
function bands(steps: ReturnType<typeof stepsOf>, fill: string): Plot.Markish {
  const look = { fill, fillOpacity: 1.5 * BAND_OPACITY, className: 'band' };
  return [
    steps.some(({ low, high }) => low < high)
      ? Plot.areaY(steps, { x: 'x', y1: 'low', y2: 'high', ...look })
      : null,
    steps.some(({ left, right }) => left < right)
      ? Plot.areaX(steps, { y: 'y', x1: 'left', x2: 'right', ...look })
      : null,
  ];
}
