// One result against the design, with its intervals and the models.

import * as Plot from '@observablehq/plot';
import type { ReportData, Result } from '../../data.js';
import { describePoint } from '../wording/fields.js';
import { resultLabel } from '../wording/names.js';
import { formatCount } from '../wording/numbers.js';
import { estimateIn, headed, type Unit, unitFor, withUnit } from '../wording/units.js';
import { figure, linearScale, tips } from './figure.js';
import { type LegendEntry, seriesEntries } from './legend.js';
import { drawOverlay } from './overlay-marks.js';
import { channelsOf, type Place, type ResultLayout } from './result-layout.js';
import { colourOf, GREY, INK, symbolOf } from './style.js';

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
  isDoubtful: boolean;
}

/** Beyond this many markers they are drawn small and bare. */
export const CROWD = 500;

const DOUBTFUL_ENTRY: LegendEntry = {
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
  const isCrowded = markers.length > CROWD;
  const values = markers.flatMap(({ value, low, high }) =>
    isCrowded ? value : [value, low, high],
  );
  const scale = linearScale(
    headed(resultLabel(result), unit),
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
      markers.some(({ isDoubtful }) => isDoubtful) ? [DOUBTFUL_ENTRY] : [],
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
      isDoubtful: data.hasWarning[point] || data.nFailed[point] > 0,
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
  const dots = (isDoubtful: boolean) =>
    Plot.dot(
      run.filter((one) => one.isDoubtful === isDoubtful),
      {
        ...channels.marker,
        ...line,
        className: 'means',
        symbol: marker?.symbol,
        r: isCrowded ? 1.2 : 3.2,
        fill: isDoubtful ? 'white' : colour,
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
    `point ${point}, ${formatCount(data.n[point], 'sample')}`,
  ]
    .filter(Boolean)
    .join('\n');
}
