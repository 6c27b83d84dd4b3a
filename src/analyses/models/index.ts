import type { Point } from '../../campaign/campaign.js';
import type { Column, Row } from '../../table.js';

export const MODEL_NAMES = [
  'voigt',
  'reuss',
  'hashin-shtrikman',
  'dilute',
  'mori-tanaka',
  'reverse-mori-tanaka',
  'mean-mori-tanaka',
  'self-consistent',
  'generalized-self-consistent',
  'replacement-mori-tanaka',
  'mrp',
  'mrp-gsc',
  'rule-of-mixtures',
  'halpin-tsai',
] as const;

/** The points of analysis type `dilute` whose results the point's models need. */
export function dilutePoints(_point: Point): Point[] {
  return [];
}

export function modelColumns(_point: Point): Column[] {
  return [];
}

export function modelValues(_point: Point, _inputs: { summary: Row; dilute: Row[] }): Row {
  return {};
}
