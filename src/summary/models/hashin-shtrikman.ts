import { freeExpansion, type LinearLaw, lawWithExpansion } from '#numerics/materials/linear-law';
import { constituentsOf } from '#numerics/meanfield/composite';
import { fibreBound, isotropicBound } from '#numerics/meanfield/hashin-shtrikman';
import { isEmpty } from '#numerics/meanfield/response';
import type { Point } from '#spec/point';
import { hasDirections } from './directions.js';
import { hasOnlyFibres, type Model } from './model.js';

const ALWAYS_BOUNDED = ['bulk', 'shear', 'young', 'conductivity'];
const BOUNDED_FOR_FIBRES = ['e1', 'g12', 'g13', 'k11', 'k22', 'k33'];

/** These bounds need a section that is isotropic, as a square array's is not. */
const BOUNDED_FOR_ROUND_SECTIONS = ['e2', 'e3', 'g23'];

export const hashinShtrikmanModel: Model = {
  name: 'hashin-shtrikman',
  title: 'the Hashin-Shtrikman bound',
  variants: ['Lower', 'Upper'],
  gives(quantity, point) {
    if (ALWAYS_BOUNDED.includes(quantity)) {
      return true;
    }
    if (!hasOnlyFibres(point)) {
      return quantity.startsWith('cte') && hasLevinBounds(point);
    }
    const isSquare = point.recipe?.arrangement.endsWith('square');
    return (
      BOUNDED_FOR_FIBRES.includes(quantity) ||
      (!isSquare && BOUNDED_FOR_ROUND_SECTIONS.includes(quantity))
    );
  },
  estimate(composite, { point }) {
    const bound = hasOnlyFibres(point) ? fibreBound : isotropicBound;
    const constituents = constituentsOf(composite);
    return orderExpansions(bound(constituents, Math.min), bound(constituents, Math.max));
  },
};

/** The expansion of two isotropic phases follows from the bulk modulus, and so do its bounds. */
function hasLevinBounds(point: Point): boolean {
  const { families } = point.phases;
  return families.length === 1 && families[0].coating === undefined && !hasDirections(point);
}

/** The stiffer bound often expands less, but the lower column must hold the lower value. */
function orderExpansions(lower: LinearLaw, upper: LinearLaw): LinearLaw[] {
  if (isEmpty(lower)) {
    return [lower, upper];
  }
  const expansions = [lower, upper].map(freeExpansion);
  expansions.sort((first, second) => first[0] - second[0]);
  return [lower, upper].map(({ tensor }, rank) => lawWithExpansion(tensor, expansions[rank]));
}
