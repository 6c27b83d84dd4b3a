import type { ShapeName } from '#numerics/geometry/cell';
import type { LinearLaw } from '#numerics/materials/linear-law';
import type { Matrix } from '#numerics/math/matrices';
import type { OrientationMoments } from './orientation.js';

/** A scheme has no form for this composite. The message says why, and calls the scheme "it". */
export class NotApplicable extends Error {
  override readonly name = 'NotApplicable';
}

export interface InclusionLayer {
  /** In the particle's frame. */
  law: LinearLaw;
  /** Of the inclusion's volume. */
  share: number;
}

/** Particles of one make and one form. */
export interface Inclusion {
  /** Of the composite's volume, coatings included. */
  fraction: number;
  /** From the core outwards. */
  layers: InclusionLayer[];
  shape: ShapeName;
  /** 1 for a sphere and infinite for a fibre. */
  aspectRatio: number;
  orientation: OrientationMoments;
  /** The dilute concentration tensor in the matrix, for a shape that has no closed form. */
  concentration?: Matrix;
}

/** A composite as the schemes see it, for one physics. */
export interface Composite {
  matrix: LinearLaw;
  inclusions: Inclusion[];
}

/** One material of the composite, wherever it is. */
export interface Constituent {
  law: LinearLaw;
  fraction: number;
  /** Aligned if absent. */
  orientation?: OrientationMoments;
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
    { law: composite.matrix, fraction: matrixFraction(composite) },
    ...composite.inclusions.flatMap(({ layers, fraction, orientation }) =>
      layers.map(({ law, share }) => ({ law, fraction: fraction * share, orientation })),
    ),
  ];
  return all.filter(({ fraction }) => fraction > 0);
}

/** A bare, aligned spheroid. */
export function plainInclusion(law: LinearLaw, fraction: number, aspectRatio = 1): Inclusion {
  return {
    fraction,
    layers: [{ law, share: 1 }],
    shape: 'spheroid',
    aspectRatio,
    orientation: 'aligned',
  };
}
