import { DEFAULT_DILUTE_SETTINGS } from '#analyses/dilute/settings';
import { proportionsOf } from '#numerics/geometry/form';
import type { Physics } from '#numerics/materials/linear-law';
import { isEllipsoid } from '#numerics/meanfield/composite';
import type { FamilyRecipe } from '#numerics/packing/recipe/recipe';
import type { Point } from '#spec/point';
import { modelsOf } from './list.js';
import { physicsOf } from './physics.js';

/** One numerical dilute tensor that a point's models take. */
interface DiluteNeed {
  family: number;
  physics: Physics;
  point: Point;
}

/**
 * The points of analysis type `dilute` that the point's models need. They keep nothing but the
 * shape and the two materials, so that all points with those share one result.
 */
export function dilutePoints(point: Point): Point[] {
  return diluteNeeds(point).map((need) => need.point);
}

export function diluteNeeds(point: Point): DiluteNeed[] {
  if (!modelsOf(point).some(({ takesAnyShape }) => takesAnyShape)) {
    return [];
  }
  return (point.recipe?.families ?? []).flatMap((recipe, family) => {
    const { shape, aspectRatio, coatingRatio } = recipe;
    if (isEllipsoid(shape) || typeof aspectRatio === 'object' || coatingRatio) {
      return [];
    }
    const form = { shape, ...proportionsOf({ ...recipe, aspectRatio }) };
    const alone: FamilyRecipe = { ...form, volumeFraction: 0, orientation: 'aligned' };
    return physicsOf(point).map((physics) => ({
      family,
      physics,
      point: dilutePoint(point, family, alone, physics),
    }));
  });
}

function dilutePoint(
  source: Point,
  family: number,
  alone: FamilyRecipe,
  { property }: Physics,
): Point {
  const { matrix, families } = source.phases;
  return {
    index: source.index,
    swept: {},
    seed: 0,
    recipe: { size: [1, 1, 1], families: [alone], arrangement: 'sc', minGap: 0 },
    phases: {
      matrix: { [property]: matrix[property] },
      families: [{ material: { [property]: families[family].material[property] } }],
    },
    analysis: DEFAULT_DILUTE_SETTINGS,
    models: [],
    samples: { min: 1, max: 1 },
    confidence: source.confidence,
  };
}
