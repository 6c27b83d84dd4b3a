// SVG does not wrap text, so figures measure and break their own.

import { FONT } from './style.js';

const MOST_LINES = 4;

let ruler: CanvasRenderingContext2D | undefined;

export function textWidth(text: string): number {
  ruler ??= document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  ruler.font = `${FONT.size}px ${FONT.family}`;
  return ruler.measureText(text).width;
}

/** Breaks after commas where it can, and else between words. A short list stays whole. */
export function wrap(text: string, width: number): string[] {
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
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), '…'] : lines;
}
