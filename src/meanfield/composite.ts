import type { ShapeName } from '../geometry/cell.js';
import type { Matrix } from '../math/matrices.js';
import type { Law } from './law.js';
import type { Spread } from './orientation.js';

/** A scheme has no form for this composite. The message says why, and calls the scheme "it". */
export class NotApplicable extends Error {
  override readonly name = 'NotApplicable';
}

export interface Layer {
  /** In the particle's frame. */
  law: Law;
  /** Of the inclusion's volume. */
  share: number;
}

/** Particles of one make and one form. */
export interface Inclusion {
  /** Of the composite's volume, coatings included. */
  fraction: number;
  /** From the core outwards. */
  layers: Layer[];
  shape: ShapeName;
  /** 1 for a sphere and infinite for a fibre. */
  aspectRatio: number;
  spread: Spread;
  /** The dilute concentration tensor in the matrix, for a shape that has no closed form. */
  concentration?: Matrix;
}

/** A composite as the schemes see it, for one physics. */
export interface Composite {
  matrix: Law;
  inclusions: Inclusion[];
}

/** One material of the composite, wherever it is. */
export interface Constituent {
  law: Law;
  fraction: number;
  spread: Spread;
}

export function isEllipsoid(shape: ShapeName): boolean {
  return shape === 'sphere' || shape === 'spheroid' || shape === 'fibre';
}

export function matrixFraction({ inclusions }: Composite): number {
  return inclusions.reduce((rest, { fraction }) => rest - fraction, 1);
}

/** The matrix, the cores and the coatings, but for those that take no room. */
export function constituentsOf(composite: Composite): Constituent[] {
  const all: Constituent[] = [
    { law: composite.matrix, fraction: matrixFraction(composite), spread: 'aligned' },
    ...composite.inclusions.flatMap(({ layers, fraction, spread }) =>
      layers.map(({ law, share }) => ({ law, fraction: fraction * share, spread })),
    ),
  ];
  return all.filter(({ fraction }) => fraction > 0);
}

/** A bare, aligned spheroid. */
export function plainInclusion(law: Law, fraction: number, aspectRatio = 1): Inclusion {
  return {
    fraction,
    layers: [{ law, share: 1 }],
    shape: 'spheroid',
    aspectRatio,
    spread: 'aligned',
  };
}
