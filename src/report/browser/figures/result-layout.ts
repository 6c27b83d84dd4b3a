// Where each point sits in the figures of the results.

import type { ScaleOptions } from '@observablehq/plot';
import type { SweptColumn } from '#report/data';
import type { DesignAxis } from '../design/axes.js';
import { levelLabel } from '../design/factors.js';
import type { PlotSeries } from '../design/series.js';
import { fieldUnit } from '../wording/names.js';
import { typesetNumber } from '../wording/numbers.js';
import { labelWithUnit } from '../wording/units.js';
import { linearScale, logScale } from './figure.js';
import { FONT, textWidth, wrapText } from './style.js';

export interface Place {
  point: number;
  /** Its coordinate on the design's axis. */
  at: number;
}

export interface ResultLayout {
  /** The places of each series, in order along the axis. */
  series: { label: string; places: Place[] }[];
  scale: ScaleOptions;
  /** Whether lines may join a series' places. */
  isJoined: boolean;
  /** Present if the design runs down the side, as a list, and the result along the bottom. */
  list?: { height: number; marginLeft: number };
}

const MAX_VALUE_TICKS = 7;
const MAX_JOINED_WITH_HIDDEN = 12;
/** A line through two places would claim to know what lies between them. */
const MIN_JOINED = 3;
const ROW_PER_SERIES = 13;

export function numberLayout(
  axis: DesignAxis,
  field: SweptColumn,
  all: PlotSeries[],
  isLog: boolean,
): ResultLayout {
  const unit = fieldUnit(field);
  const series = all.map(({ label, points }) => {
    const known = points.filter((point) => field.values[point] !== null);
    const places = known.map((point) => ({ point, at: Number(field.values[point]) / unit.size }));
    return { label, places: places.sort((a, b) => a.at - b.at) };
  });
  const values = [...new Set(series.flatMap(({ places }) => places.map(({ at }) => at)))];
  const scale = (isLog ? logScale : linearScale)(labelWithUnit(axis.title, unit), values);
  const hasValueTicks = values.length <= MAX_VALUE_TICKS && areApart(values, isLog);
  const repeats = series.some(({ places }) => places.some(({ at }, k) => at === places[k + 1]?.at));
  const isCloud = axis.hidden.length > 0 && values.length > MAX_JOINED_WITH_HIDDEN;
  return {
    series,
    scale: hasValueTicks
      ? { ...scale, ticks: values, tickFormat: (value: number) => typesetNumber(value, 3) }
      : scale,
    isJoined: !repeats && !isCloud && series.some(({ places }) => places.length >= MIN_JOINED),
  };
}

/** Whether ticks at the values themselves would leave room for their labels. */
function areApart(values: number[], isLog: boolean): boolean {
  const spots = values.map((value) => (isLog ? Math.log(value) : value)).sort((a, b) => a - b);
  const leastGap = (spots[spots.length - 1] - spots[0]) / (MAX_VALUE_TICKS + 1);
  return spots.slice(1).every((spot, index) => spot - spots[index] >= leastGap);
}

export function listLayout({ factor }: DesignAxis, all: PlotSeries[], width: number): ResultLayout {
  const labels = factor.firstPoints.map((_, level) =>
    factor.fields.length === 0 ? [''] : wrapText(levelLabel(factor, level), 0.36 * width),
  );
  const rowHeight = Math.max(
    FONT.lineHeight * Math.max(...labels.map((lines) => lines.length)) + 18,
    ROW_PER_SERIES * (Math.min(all.length, 10) + 1),
  );
  const series = all.map(({ label, points }, index) => {
    const offset = (index + 1) / (all.length + 1) - 0.5;
    return {
      label,
      places: points.map((point) => ({ point, at: factor.levelOf[point] + offset })),
    };
  });
  return {
    series,
    scale: {
      label: null,
      type: 'linear',
      domain: [labels.length - 0.5, -0.5],
      ticks: [...labels.keys()],
      tickFormat: (level: number) => labels[level].join('\n'),
      tickSize: 0,
      grid: all.length === 1,
    },
    isJoined: false,
    list: {
      height: Math.max(rowHeight * labels.length, Math.min(50 * labels.length + 20, 170)),
      marginLeft: 18 + Math.max(...labels.flat().map(textWidth)),
    },
  };
}

/** The channels of a marker, and of a bar from `low` to `high`, whichever way the figure lies. */
export function channelsOf({ list }: ResultLayout) {
  return list
    ? { marker: { y: 'at', x: 'value' }, bar: { y1: 'at', y2: 'at', x1: 'low', x2: 'high' } }
    : { marker: { x: 'at', y: 'value' }, bar: { x1: 'at', x2: 'at', y1: 'low', y2: 'high' } };
}
