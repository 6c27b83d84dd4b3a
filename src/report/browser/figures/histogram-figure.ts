// The packing ratios of the candidates, one row for each point, with the filter's window.

import * as Plot from '@observablehq/plot';
import { sum } from '#numerics/math/scalars';
import type { RatioHistogram } from '#report/data';
import type { PickedPoint } from '../design/pick.js';
import { extentOf, pluralize, typesetNumber } from '../wording/numbers.js';
import { type FigureFrame, figure, linearScale, tips } from './figure.js';
import { colourOf, FONT, INK, wrapText } from './style.js';

const MAX_BARS = 80;
const BARS_HEIGHT = { alone: 170, stacked: 46 };
const SIDE_MARGIN = 16;

/** Draws the rows of `picked`, on an axis and in colours that suit `all`. */
export function histogramFigure(
  picked: PickedPoint<RatioHistogram>[],
  all: PickedPoint<RatioHistogram>[],
  frame: FigureFrame,
): HTMLElement {
  const ends = all.flatMap(({ item: { start, binWidth, counts, window } }) => [
    start,
    start + binWidth * counts.length,
    window?.low,
    window?.high,
  ]);
  const [least, greatest] = extentOf(ends);
  const binsInBar = binsPerBar(all, greatest - least);
  const barsHeight = picked.length === 1 ? BARS_HEIGHT.alone : BARS_HEIGHT.stacked;
  const marks: Plot.Markish[] = [];
  const tipItems = [];
  // The vertical scale is in pixels from the top.
  let floor = 0;
  for (const row of picked) {
    const { label, item } = row;
    const noun = item.window?.method === 'reject' ? 'candidate' : 'cell';
    const size = pluralize(sum(item.counts), noun);
    const lines = wrapText(label ? `${label}: ${size}` : size, frame.width - 3 * SIDE_MARGIN);
    const top = floor;
    const ceiling = top + lines.length * FONT.lineHeight + 10;
    floor = ceiling + barsHeight;
    const bars = barsOf(item, binsInBar);
    const tallest = Math.max(...bars.map(({ count }) => count));
    const raised = bars.map((bar) => ({ ...bar, y: floor - (barsHeight * bar.count) / tallest }));
    const fill = colourOf(all.indexOf(row), all.length);
    marks.push(
      Plot.rect(raised, {
        x1: 'low',
        x2: 'high',
        y1: 'y',
        y2: floor,
        fill,
        fillOpacity: 0.8,
        insetLeft: 0.5,
        className: 'bars',
      }),
      item.window && windowMark(item.window, ceiling - 3, floor),
      Plot.ruleY([floor], { stroke: INK, strokeWidth: 0.6 }),
      Plot.text([lines.join('\n')], {
        frameAnchor: 'top-left',
        dx: 6,
        dy: top + 6,
        lineHeight: 1.3,
      }),
    );
    tipItems.push(...raised);
  }
  const lastEdges = all.map(({ item }) => barsOf(item, binsInBar).at(-1)?.high);
  const hasWindow = picked.some(({ item }) => item.window);
  return figure({
    ...frame,
    height: floor,
    marginLeft: SIDE_MARGIN,
    x: linearScale('Packing ratio', [...ends, ...lastEdges]),
    y: { type: 'linear', domain: [floor, 0], axis: null, grid: false },
    marks: [marks, tips(tipItems)],
    legend: [hasWindow ? [{ label: 'The filter’s window', colour: INK, isBand: true }] : []],
  });
}

/** Enough for a bar to be seen on an axis of this `span`, and for few cells to give a shape. */
function binsPerBar(all: PickedPoint<RatioHistogram>[], span: number): number {
  const bySize = all.map(({ item }) => item.counts.length / (2 * Math.sqrt(sum(item.counts))));
  return Math.ceil(Math.max(span / all[0].item.binWidth / MAX_BARS, Math.min(...bySize)));
}

function barsOf({ start, binWidth, counts }: RatioHistogram, binsInBar: number) {
  const bars = [];
  for (let first = 0; first < counts.length; first += binsInBar) {
    const count = sum(counts.slice(first, first + binsInBar));
    const [low, high] = [start + first * binWidth, start + (first + binsInBar) * binWidth];
    const text = `${pluralize(count, 'cell')} from ${typesetNumber(low)} to ${typesetNumber(high)}`;
    bars.push({ low, high, count, x: (low + high) / 2, text });
  }
  return bars.filter(({ count }) => count > 0);
}

/** Its outline keeps a window visible that is narrower than a pixel. */
function windowMark(window: { low: number; high: number }, y1: number, y2: number): Plot.Markish {
  const look = { fill: INK, fillOpacity: 0.24, stroke: INK, strokeWidth: 0.8, className: 'window' };
  return Plot.rect([window], { x1: 'low', x2: 'high', y1, y2, ...look });
}
