import { analysisOf } from '#analyses/registry';
import { particleFeatures, particleMicrostructure } from '#numerics/mesh/microstructure';
import { generationCost } from '#numerics/packing/cost';
import { createGenerator } from '#numerics/packing/generator';
import { cellColumns } from '#numerics/packing/measures/columns';
import { countOf, drawSizedForms } from '#numerics/packing/recipe/population';
import type { Recipe } from '#numerics/packing/recipe/recipe';
import type { Point } from '#spec/point';
import type { Source } from './source.js';

export type PackedPoint = Point & { recipe: Recipe };

/** Whether the point's samples are cells that a packing method generates. */
export function isPacked(point: Point): point is PackedPoint {
  return point.recipe !== undefined && analysisOf(point).takesCell;
}

/** Cells of particles, generated from the point's recipe. */
export const particleSource: Source = {
  isSampled: true,
  serves: isPacked,
  // The budget only decides how many cells are found.
  key: ({ recipe, filter }) => ({ recipe, filter: filter && { ...filter, budget: undefined } }),
  columns: ({ recipe }) => cellColumns(recipe),
  cost: ({ recipe, filter }: PackedPoint) => generationCost(recipe, filter),
  preview: ({ recipe }: PackedPoint) => ({ features: () => typicalFeatures(recipe) }),

  generate({ recipe, filter, seed }: PackedPoint, candidate) {
    const { cell, ...measured } = createGenerator(recipe, filter, seed).generate(candidate);
    return { ...measured, microstructure: cell && particleMicrostructure(cell) };
  },
};

function typicalFeatures({ size, families }: Recipe) {
  const particles = families.flatMap((recipe, family) =>
    countOf(recipe) > 0 ? drawSizedForms(recipe, size).map((form) => ({ ...form, family })) : [],
  );
  return particleFeatures({ size, particles });
}
