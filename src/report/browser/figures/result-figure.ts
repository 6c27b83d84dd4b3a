// One result against the design, with its intervals and the models.

import * as Plot from '@observablehq/plot';
import type { Overlay, ReportData, Result } from '#report/data';
import { describePoint, resultLabel } from '../wording/names.js';
import { pluralize } from '../wording/numbers.js';
import { estimateIn, labelWithUnit, type Unit, unitFor, withUnit } from '../wording/units.js';
import { figure, linearScale, tips } from './figure.js';
import { type LegendEntry, seriesEntries } from './legend.js';
import { channelsOf, type Place, type ResultLayout } from './result-layout.js';
import { BAND_OPACITY, colourOf, dashOf, GREY, INK, openSymbolOf, symbolOf } from './style.js';

interface ResultOptions {
  layout: ResultLayout;
  width: number;
  held: string;
  /** The labels of the overlays to draw, each with the rank that sets its look. */
  overlays: Map<string, number>;
}

interface Marker extends Place {
  value: number;
  low: number | null;
  high: number | null;
  isFlagged: boolean;
}

/** Beyond this many markers they are drawn small and without intervals. */
export const MAX_FULL_MARKERS = 500;

const FLAGGED_ENTRY: LegendEntry = {
  label: 'Open: has a warning or failed samples',
  colour: GREY,
  marker: { symbol: 'circle', isOpen: true },
};

/** Undefined if none of the points has a value. */
export function resultFigure(data: ReportData, result: Result, options: ResultOptions) {
  const { layout, width, held } = options;
  const unit = unitFor(result, result.mean);
  const runs = layout.series.map(({ places }) => markersOf(data, result, places, unit));
  const markers = runs.flat();
  if (markers.length === 0) {
    return undefined;
  }
  const overlays = result.overlays.flatMap((overlay) => {
    const rank = options.overlays.get(overlay.label);
    return rank === undefined ? [] : (drawOverlay(overlay, rank, layout, unit) ?? []);
  });
  const isAloneWithModels = runs.length === 1 && overlays.length > 0;
  // Where there are models, the lines are theirs.
  const isJoined = layout.isJoined && overlays.every(({ entry }) => entry.isBand);
  const looks = layout.series.map(({ label }, index) => ({
    label: label || (isAloneWithModels ? 'Computed' : ''),
    colour: isAloneWithModels ? INK : colourOf(index, runs.length),
    marker: { symbol: symbolOf(index, runs.length) },
  }));
  const isCrowded = markers.length > MAX_FULL_MARKERS;
  const values = markers.flatMap(({ value, low, high }) =>
    isCrowded ? value : [value, low, high],
  );
  const scale = linearScale(
    labelWithUnit(resultLabel(result), unit),
    values.concat(...overlays.map((overlay) => overlay.values)),
  );
  const tipItems = markers.map(({ point, at, value }) => ({
    ...(layout.list ? { x: value, y: at } : { x: at, y: value }),
    text: describeMarker(data, result, point, unit),
  }));

  return figure({
    fileName: `${data.name}-${result.name}`,
    width,
    held,
    ...(layout.list
      ? { ...layout.list, x: scale, y: layout.scale }
      : { x: layout.scale, y: scale }),
    marks: [
      overlays.map(({ marks }) => marks),
      runs.map((run, index) => seriesMarks(run, looks[index], layout, { isJoined, isCrowded })),
      tips(tipItems),
    ],
    legend: [
      seriesEntries(looks.filter((_, index) => runs[index].length > 0)),
      overlays.map(({ entry }) => entry),
      markers.some(({ isFlagged }) => isFlagged) ? [FLAGGED_ENTRY] : [],
    ],
  });
}

function markersOf(data: ReportData, result: Result, places: Place[], { size }: Unit): Marker[] {
  return places.flatMap(({ point, at }) => {
    const [mean, halfWidth] = [result.mean[point], result.halfWidth[point]];
    if (mean === null) {
      return [];
    }
    return {
      point,
      at,
      value: mean / size,
      low: halfWidth === null ? null : (mean - halfWidth) / size,
      high: halfWidth === null ? null : (mean + halfWidth) / size,
      isFlagged: data.hasWarning[point] || data.nFailed[point] > 0,
    };
  });
}

function seriesMarks(
  run: Marker[],
  { colour, marker }: LegendEntry,
  layout: ResultLayout,
  { isJoined, isCrowded }: { isJoined: boolean; isCrowded: boolean },
): Plot.Markish {
  const channels = channelsOf(layout);
  const line = { stroke: colour, strokeWidth: 1.2 };
  const dots = (isFlagged: boolean) =>
    Plot.dot(
      run.filter((one) => one.isFlagged === isFlagged),
      {
        ...channels.marker,
        ...line,
        className: 'means',
        symbol: marker?.symbol,
        r: isCrowded ? 1.2 : 3.2,
        fill: isFlagged ? 'white' : colour,
      },
    );
  return [
    isJoined ? Plot.line(run, { ...channels.marker, ...line }) : null,
    isCrowded
      ? null
      : Plot.link(run, { ...channels.bar, ...line, className: 'intervals', marker: 'tick' }),
    dots(false),
    dots(true),
  ];
}

function describeMarker(data: ReportData, result: Result, point: number, unit: Unit): string {
  const estimate = estimateIn(unit, result.mean[point], result.halfWidth[point]);
  return [
    withUnit(estimate, unit),
    describePoint(data.fields, point),
    `point ${point}, ${pluralize(data.n[point], 'sample')}`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** A model has `low` equal to `high` and to `value`. */
interface OverlayValue {
  at: number;
  value: number | null;
  low: number | null;
  high: number | null;
}

/** A model or bounds behind a result, if it has values. `rank` sets its look in all figures. */
function drawOverlay(overlay: Overlay, rank: number, layout: ResultLayout, unit: Unit) {
  const isBand = overlay.lines.length > 1;
  const runs = layout.series.map(({ places }) =>
    places.map(({ point, at }): OverlayValue => {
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
  const modelColour = isAlone ? colourOf(rank) : INK;
  const neutral = isBand ? GREY : modelColour;
  const isShared = known.every((run) => JSON.stringify(run) === JSON.stringify(known[0]));
  const coloured =
    isAlone || (isShared && known.length > 1)
      ? [{ run: known[0], colour: neutral }]
      : known.map((run) => ({ run, colour: colourOf(runs.indexOf(run), runs.length) }));
  const look = layout.isJoined
    ? { dash: dashOf(rank) }
    : { marker: { symbol: openSymbolOf(rank), isOpen: true } };
  const draw = isBand ? bandMarks : modelMarks;
  const marks = coloured.map(({ run, colour }) => draw(run, colour, layout, rank));
  const entry: LegendEntry = {
    label: overlay.label,
    colour: neutral,
    ...(isBand ? { isBand } : look),
  };
  return { marks, entry, values };
}

function inUnit(value: number | null, { size }: Unit): number | null {
  return value === null ? null : value / size;
}

function isLine(run: OverlayValue[], { isJoined }: ResultLayout): boolean {
  return isJoined && run.filter(({ value }) => value !== null).length > 1;
}

function modelMarks(run: OverlayValue[], stroke: string, layout: ResultLayout, rank: number) {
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

function bandMarks(run: OverlayValue[], colour: string, layout: ResultLayout): Plot.Markish {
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
