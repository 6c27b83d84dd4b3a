// How figures look. Colours are told apart without full colour vision (after Okabe and Ito), and
// symbols and dashes repeat what they say, for print in grey.

import { type SymbolName, scale } from '@observablehq/plot';

export const INK = '#1c2127';
export const GREY = '#68707a';
export const FONT = { family: 'Helvetica, Arial, sans-serif', size: 13, lineHeight: 17 };
export const BAND_OPACITY = 0.16;
const MAX_LINES = 4;

const COLOURS = [
  '#0072b2',
  '#d55e00',
  '#009e73',
  '#cc79a7',
  '#e69f00',
  '#56b4e9',
  '#6a3d9a',
  '#8c564b',
  '#8a9a00',
  '#444444',
];

const SYMBOLS: SymbolName[] = ['circle', 'square', 'triangle', 'diamond', 'star', 'cross', 'wye'];
const OPEN_SYMBOLS: SymbolName[] = [
  'times',
  'plus',
  'diamond2',
  'triangle2',
  'square2',
  'asterisk',
];
const DASHES = ['none', '6 3', '1.5 2.5', '9 3 1.5 3', '3 3', '12 4', '6 2 1.5 2 1.5 2'];

const RAMP = scale({ color: { type: 'linear', scheme: 'viridis', domain: [0, 1.1] } });

/** Too many series for the palette get a ramp, in their order. */
export function colourOf(index: number, count = 1): string {
  return count > COLOURS.length ? RAMP.apply(index / (count - 1)) : COLOURS[index % COLOURS.length];
}

export function symbolOf(index: number, count: number): SymbolName {
  return count > COLOURS.length ? 'circle' : SYMBOLS[index % SYMBOLS.length];
}

export function openSymbolOf(index: number): SymbolName {
  return OPEN_SYMBOLS[index % OPEN_SYMBOLS.length];
}

export function dashOf(index: number): string {
  return DASHES[index % DASHES.length];
}

let context: CanvasRenderingContext2D | undefined;

export function textWidth(text: string): number {
  context ??= document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  context.font = `${FONT.size}px ${FONT.family}`;
  return context.measureText(text).width;
}

/** SVG does not wrap text. This prefers to break after commas, and keeps short lists whole. */
export function wrapText(text: string, width: number): string[] {
  const pieces = text
    .split(/(?<=,) (?![^[]*\])/)
    .flatMap((phrase) =>
      textWidth(phrase) > width ? phrase.split(/ (?![^[]{0,24}\])/) : [phrase],
    );
  const lines: string[] = [];
  for (const piece of pieces) {
    const longer = `${lines.at(-1)} ${piece}`;
    if (lines.length > 0 && textWidth(longer) <= width) {
      lines[lines.length - 1] = longer;
    } else {
      lines.push(piece);
    }
  }
  return lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 1), '…'] : lines;
}
