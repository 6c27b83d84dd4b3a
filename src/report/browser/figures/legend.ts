// A legend made of marks, so that it is part of the SVG that a reader saves.

import * as Plot from '@observablehq/plot';
import { subsample } from '../design/series.js';
import { BAND_OPACITY, FONT, textWidth, wrapText } from './style.js';

export interface LegendEntry {
  label: string;
  colour: string;
  marker?: { symbol: Plot.SymbolName; isOpen?: boolean };
  /** The dashes of a line, or `none` for a solid one. */
  dash?: string;
  isBand?: boolean;
}

const SWATCH = 24;
const TEXT_INDENT = SWATCH + 6;
const ENTRY_GAP = 16;
const MAX_SERIES_ENTRIES = 20;
const RAMP_ENTRIES = 6;

/** Of very many series, whose colours form a ramp, a few stand for all. */
export function seriesEntries(entries: LegendEntry[]): LegendEntry[] {
  const named = entries.filter(({ label }) => label !== '');
  return named.length > MAX_SERIES_ENTRIES ? subsample(named, RAMP_ENTRIES) : named;
}

/**
 * Lays the entries out in rows of `width`, from `origin`, which is relative to the lower left
 * corner of the plot's frame. Each group starts a row, unless one row holds them all.
 */
export function legend(groups: LegendEntry[][], width: number, origin: [number, number]) {
  const marks: Plot.Markish[] = [];
  let [top, bottom] = [0, 0];
  const needed = groups
    .flat()
    .reduce((sum, { label }) => sum + TEXT_INDENT + textWidth(label) + ENTRY_GAP, -ENTRY_GAP);
  for (const group of needed <= width ? [groups.flat()] : groups) {
    let left = Infinity;
    for (const entry of group) {
      const lines = wrapText(entry.label, width - TEXT_INDENT);
      const entryWidth = TEXT_INDENT + Math.max(...lines.map(textWidth));
      if (left + entryWidth > width) {
        [left, top] = [0, bottom];
      }
      marks.push(entryMarks(entry, lines, origin[0] + left, origin[1] + top));
      left += entryWidth + ENTRY_GAP;
      bottom = Math.max(bottom, top + lines.length * FONT.lineHeight + 2);
    }
  }
  return { marks, height: bottom };
}

function entryMarks(entry: LegendEntry, lines: string[], dx: number, dy: number): Plot.Markish[] {
  const { colour, marker, dash, isBand } = entry;
  const frameAnchor = 'bottom-left';
  const stroke = { frameAnchor, dx, dy, stroke: colour, ariaHidden: 'true' } as const;
  const dashed = (style: Plot.VectorOptions) =>
    Plot.vector([0], { ...stroke, ...ACROSS_SWATCH, ...style });
  return [
    isBand ? dashed({ strokeWidth: 11, strokeOpacity: 1.5 * BAND_OPACITY }) : null,
    dash ? dashed({ strokeWidth: 1.6, strokeDasharray: dash }) : null,
    marker &&
      Plot.dot([0], {
        ...stroke,
        dx: dx + SWATCH / 2,
        symbol: marker.symbol,
        r: 3.6,
        fill: marker.isOpen ? 'none' : colour,
        strokeWidth: 1.2,
      }),
    lines.map((line, index) =>
      Plot.text([line], {
        frameAnchor,
        dx: dx + TEXT_INDENT,
        dy: dy + index * FONT.lineHeight,
        lineAnchor: 'middle',
      }),
    ),
  ];
}

const ACROSS_SWATCH: Plot.VectorOptions = {
  anchor: 'start',
  length: SWATCH,
  rotate: 90,
  strokeLinecap: 'butt',
  shape: {
    draw(context, length) {
      context.moveTo(0, 0);
      context.lineTo(0, -length);
    },
  },
};
