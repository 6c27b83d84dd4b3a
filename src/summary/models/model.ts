import type { LinearLaw } from '#numerics/materials/linear-law';
import { type Composite, isEllipsoid, NotApplicable } from '#numerics/meanfield/composite';
import type { Point } from '#spec/point';

export interface Context {
  point: Point;
  /** The mean over the point's cells, if it is known. */
  packingRatio?: number;
}

/** One entry of `models`. */
export interface Model {
  name: string;
  /** As a column's description names it, such as `the Voigt average`. */
  title: string;
  /** For a model with several results: the word that each adds to its column names. */
  variants?: string[];
  /** Whether shapes without a closed form reach it with a numerical dilute tensor. */
  takesAnyShape?: boolean;
  /** Whether it has a form for this column of the samples. Without this, it has one for all. */
  gives?(quantity: string, point: Point): boolean;
  /** One law for each variant. Throws `NotApplicable` where the model has no form. */
  estimate(composite: Composite, context: Context): LinearLaw | LinearLaw[];
}

export function requireOneBareFamily({ point }: Context): void {
  const { families } = point.phases;
  if (families.length > 1 || families[0].coating !== undefined) {
    throw new NotApplicable('it takes one family of particles, without a coating');
  }
}

export function requirePackingRatio({ packingRatio }: Context): number {
  if (packingRatio === undefined) {
    throw new NotApplicable(
      'it needs a packing ratio: from cells that were solved, or for an estimate from ' +
        '--packing-ratio or filter.packingRatio',
    );
  }
  return packingRatio;
}

export function hasOnlyFibres({ recipe }: Point): boolean {
  return recipe?.families.every(({ shape }) => shape === 'fibre') ?? false;
}

export function hasOnlySpheres({ inclusions }: Composite): boolean {
  return inclusions.every(({ shape, aspectRatio }) => isEllipsoid(shape) && aspectRatio === 1);
}
