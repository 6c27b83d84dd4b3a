// How figures look. Colours are told apart without full colour vision (after Okabe and Ito), and
// symbols and dashes repeat what they say, for print in grey.

import { type SymbolName, scale } from '@observablehq/plot';

export const INK = '#1c2127';
export const GREY = '#68707a';
export const FONT = { family: 'Helvetica, Arial, sans-serif', size: 13, lineHeight: 17 };
export const BAND_OPACITY = 0.16;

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
