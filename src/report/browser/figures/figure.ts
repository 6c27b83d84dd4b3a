// The frame that all figures share: axes, legend, and the button that saves them.

import * as Plot from '@observablehq/plot';
import { clamp } from '#numerics/math/scalars';
import { button, download, element } from '../dom.js';
import { extentOf, typesetNumber } from '../wording/numbers.js';
import { type LegendEntry, legend } from './legend.js';
import { FONT, GREY, INK, textWidth, wrapText } from './style.js';

interface Figure {
  /** For the saved file, without its ending. */
  fileName: string;
  width: number;
  /** Of the area inside the axes. */
  height?: number;
  marginLeft?: number;
  /** The values that are held for the whole figure, written above it. */
  held?: string;
  x: Plot.ScaleOptions;
  y: Plot.ScaleOptions;
  marks: Plot.Markish[];
  legend?: LegendEntry[][];
}

/** What a section decides about a figure. */
export type FigureFrame = Pick<Figure, 'fileName' | 'width' | 'held'>;

const MARGIN = { left: 66, right: 16, top: 12, axis: 46 };
const ASPECT = 0.56;
const MIN_HEIGHT = 200;
const PADDING = 0.05;

/** A smaller relative spread is not magnified, so that it looks as flat as it is. */
const MIN_SPREAD = 2e-3;

export function figure(spec: Figure): HTMLElement {
  const { fileName, width, marginLeft = marginFor(spec.y) } = spec;
  const yLabelHeight = textWidth(spec.y.label ?? '') - MARGIN.top;
  const height =
    spec.height ?? Math.round(Math.max(ASPECT * (width - MARGIN.left), MIN_HEIGHT, yLabelHeight));
  const indent = width < 400 ? 4 : Math.min(marginLeft, MARGIN.left);
  const textRoom = width - indent - 4;
  const key = legend(spec.legend ?? [], textRoom, [indent - marginLeft, MARGIN.axis + 17]);
  const held = spec.held ? wrapText(spec.held, textRoom) : [];
  const marginTop = MARGIN.top + held.length * FONT.lineHeight;
  const marginBottom = MARGIN.axis + (key.height > 0 ? key.height + 10 : 0);
  const axis = { labelAnchor: 'center', labelArrow: 'none', grid: true } as const;
  const svg = Plot.plot({
    width,
    height: marginTop + height + marginBottom,
    marginLeft,
    marginRight: clamp(labelWidth(spec.x) / 2, MARGIN.right, 2 * MARGIN.right),
    marginTop,
    marginBottom,
    ariaLabel: [spec.y.label, spec.x.label].filter(Boolean).join(' against '),
    x: {
      ...axis,
      labelOffset: MARGIN.axis - 3,
      ticks: tickCount(spec.x, width - marginLeft),
      ...spec.x,
    },
    y: { ...axis, tickSpacing: 45, ...spec.y },
    marks: [
      Plot.frame({ stroke: INK, strokeWidth: 0.8 }),
      held.map((line, index) => heldLine(line, indent - marginLeft, index - held.length)),
      key.marks,
      spec.marks,
    ],
  });
  // As attributes, which drawing programs read more surely than styles.
  svg.setAttribute('font-family', FONT.family);
  svg.setAttribute('font-size', String(FONT.size));
  svg.setAttribute('color', INK);
  const save = button('Save SVG', () => download(`${fileName}.svg`, svgFile(svg)));
  return element('figure', {}, svg, save);
}

/** The width that the labels of a linear axis need, at most. */
function labelWidth({ domain = [] }: Plot.ScaleOptions): number {
  const [from, to] = extentOf(domain);
  const step = 10 ** Math.floor(Math.log10((to - from) / 5));
  const decimals = clamp(-Math.round(Math.log10(step)), 0, 20);
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const labels = [from, to].map((end) => end.toLocaleString('en-US', digits));
  return Math.max(...labels.map((label) => textWidth(label.replace('-', '−'))));
}

/** Allows for a scale that gives half as many ticks again as it is asked for. */
function tickCount(scale: Plot.ScaleOptions, length: number): number {
  return Math.max(length / Math.max(1.6 * (labelWidth(scale) + 10), 70), 2);
}

function marginFor(scale: Plot.ScaleOptions): number {
  return Math.max(MARGIN.left, Math.ceil(labelWidth(scale)) + FONT.lineHeight + 16);
}

function heldLine(line: string, dx: number, row: number): Plot.Markish {
  const dy = row * FONT.lineHeight - 2;
  return Plot.text([line], { frameAnchor: 'top-left', dx, dy, fill: GREY });
}

function svgFile(svg: Element): Blob {
  const copy = svg.cloneNode(true) as Element;
  for (const tip of copy.querySelectorAll('[aria-label="tip"]')) {
    tip.remove();
  }
  return new Blob([new XMLSerializer().serializeToString(copy)], { type: 'image/svg+xml' });
}

/** A linear scale that holds the values with a little room to spare. */
export function linearScale(label: string, values: Iterable<unknown>): Plot.ScaleOptions {
  const [least, greatest] = extentOf(values);
  const middle = (least + greatest) / 2;
  const spread = Math.max(greatest - least, MIN_SPREAD * Math.abs(middle)) || 1;
  const halfRange = (0.5 + PADDING) * spread;
  return { label, type: 'linear', domain: [middle - halfRange, middle + halfRange] };
}

/** For positive values. Its ticks are 1, 2 and 5 times the powers of ten, or fewer. */
export function logScale(label: string, values: Iterable<unknown>): Plot.ScaleOptions {
  const [least, greatest] = extentOf(values);
  const room = Math.max((greatest / least) ** PADDING, 1.05);
  const [from, to] = [least / room, greatest * room];
  const decades = Math.log10(to / from);
  const mantissas = decades > 2.5 ? [1] : decades > 0.8 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
  const stride = Math.ceil(decades / 7);
  const ticks: number[] = [];
  for (let power = Math.floor(Math.log10(from)); 10 ** power <= to; power += stride) {
    ticks.push(...mantissas.map((mantissa) => Number(`${mantissa}e${power}`)));
  }
  const inside = ticks.filter((tick) => tick >= from && tick <= to);
  return {
    label,
    // Logarithmic over this domain, and unlike `log` it labels every tick that it is given.
    type: 'symlog',
    constant: 1e-6 * from,
    domain: [from, to],
    ticks: inside.length >= 2 ? inside : [least, greatest],
    tickFormat: (tick: number) => typesetNumber(tick, 3),
  };
}

/** Shows `text` beside the item nearest to the pointer. */
export function tips(items: { x: number; y: number; text: string }[]): Plot.Markish {
  return Plot.tip(items, Plot.pointer({ x: 'x', y: 'y', title: 'text', lineWidth: 30 }));
}
