// Models and bounds, drawn behind a result.

import * as Plot from '@observablehq/plot';
import type { Overlay } from '../../data.js';
import type { Unit } from '../wording/units.js';
import type { LegendEntry } from './legend.js';
import { channelsOf, type ResultLayout } from './result-layout.js';
import { BAND_OPACITY, colourOf, dashOf, GREY, INK, openSymbolOf } from './style.js';

/** A model has `low` equal to `high` and to `value`. */
interface Estimate {
  at: number;
  value: number | null;
  low: number | null;
  high: number | null;
}

interface DrawnOverlay {
  marks: Plot.Markish[];
  entry: LegendEntry;
  values: (number | null)[];
}

/** `rank` sets the overlay's look, which is the same in all figures. Undefined if it is empty. */
export function drawOverlay(
  overlay: Overlay,
  rank: number,
  layout: ResultLayout,
  unit: Unit,
): DrawnOverlay | undefined {
  const isBand = overlay.lines.length > 1;
  const runs = layout.series.map(({ places }) =>
    places.map(({ point, at }): Estimate => {
      const [low, high = low] = overlay.lines.map((line) => inUnit(line[point], unit));
      return { at, value: low, low, high };
    }),
  );
  const values = runs.flat().flatMap(({ low, high }) => [low, high]);
  const known = runs.filter((run) => run.some(({ value }) => value !== null));
  if (known.length === 0) {
    return undefined;
  }
  const isAlone = runs.length === 1;
  const neutral = isBand ? GREY : isAlone ? colourOf(rank) : INK;
  const isShared = known.every((run) => JSON.stringify(run) === JSON.stringify(known[0]));
  const coloured =
    isAlone || (isShared && known.length > 1)
      ? [{ run: known[0], colour: neutral }]
      : known.map((run) => ({ run, colour: colourOf(runs.indexOf(run), runs.length) }));
  const look = layout.isJoined
    ? { dash: dashOf(rank) }
    : { marker: { symbol: openSymbolOf(rank), isOpen: true } };
  const draw = isBand ? bandMarks : modelMarks;
  return {
    marks: coloured.map(({ run, colour }) => draw(run, colour, layout, rank)),
    entry: { label: overlay.label, colour: neutral, ...(isBand ? { isBand } : look) },
    values,
  };
}

function inUnit(value: number | null, { size }: Unit): number | null {
  return value === null ? null : value / size;
}

function isLine(run: Estimate[], { isJoined }: ResultLayout): boolean {
  return isJoined && run.filter(({ value }) => value !== null).length > 1;
}

function modelMarks(run: Estimate[], stroke: string, layout: ResultLayout, rank: number) {
  const { marker } = channelsOf(layout);
  return isLine(run, layout)
    ? Plot.line(run, {
        ...marker,
        stroke,
        strokeWidth: 1.4,
        strokeDasharray: dashOf(rank),
        className: 'model',
      })
    : Plot.dot(run, { ...marker, stroke, strokeWidth: 1.3, r: 4.5, symbol: openSymbolOf(rank) });
}

function bandMarks(run: Estimate[], colour: string, layout: ResultLayout): Plot.Markish {
  if (!isLine(run, layout)) {
    const wide = { strokeWidth: 11, strokeOpacity: 1.5 * BAND_OPACITY, strokeLinecap: 'butt' };
    return Plot.link(run, { ...channelsOf(layout).bar, ...wide, stroke: colour });
  }
  return [
    Plot.areaY(run, {
      x: 'at',
      y1: 'low',
      y2: 'high',
      fill: colour,
      fillOpacity: BAND_OPACITY,
      className: 'bounds',
    }),
    ['low', 'high'].map((y) => Plot.line(run, { x: 'at', y, stroke: colour, strokeWidth: 0.6 })),
  ];
}
