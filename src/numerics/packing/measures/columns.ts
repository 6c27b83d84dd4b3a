import type { Cell, CoatingRule } from '#numerics/geometry/cell';
import { solidFraction, withCoating } from '#numerics/geometry/form';
import { placeHulls } from '#numerics/geometry/placed-hulls';
import { COMPONENT_NAMES } from '#numerics/materials/mandel';
import { type Column, floatColumn, type Row, textColumn } from '#table';
import type { Recipe } from '../recipe/recipe.js';
import { type Measures, measure } from './measures.js';

/** The columns that describe a sample's cell. Without a recipe, those of a given cell. */
export function cellColumns(recipe?: Recipe): Column[] {
  const mayBeCoated = recipe?.families.some((family) => family.coatingRatio) ?? true;
  const coating = floatColumn(
    'coatingFraction',
    '1',
    "The volume fraction of the particles' coatings",
  );
  const origin = [
    textColumn('packingMethod', 'How the particles were placed: rsa, compaction or a lattice'),
    textColumn('ensemble', 'unfiltered, filtered (by rejection) or steered'),
  ];
  return [
    floatColumn('achievedFraction', '1', 'The solid fraction of the particles, without coatings'),
    ...(mayBeCoated ? [coating] : []),
    floatColumn('packingRatio', '1', 'The share of the matrix within half the gap of a particle'),
    textColumn(
      'coatingRule',
      'What the packing ratio counts around a particle: parallel or similar',
    ),
    floatColumn('minGap', '1', 'The least distance between surfaces, over the shortest cell edge'),
    ...(recipe ? origin : []),
    ...COMPONENT_NAMES.map((component) =>
      floatColumn(`orientation${component}`, '1', `Orientation tensor, component ${component}`),
    ),
  ];
}

/** The values of `cellColumns` for a cell that was made elsewhere. */
export function measureCell(cell: Cell, coatingRule: CoatingRule = 'parallel'): Row {
  return cellValues(cell, measure(placeHulls(cell), coatingRule), coatingRule);
}

export function cellValues(cell: Cell, measures: Measures, coatingRule: CoatingRule): Row {
  const achievedFraction = solidFraction(cell);
  const values: Row = { achievedFraction };
  if (cell.particles.some((particle) => particle.coatingRatio)) {
    const outlines = { size: cell.size, particles: cell.particles.map(withCoating) };
    values.coatingFraction = solidFraction(outlines) - achievedFraction;
  }
  values.packingRatio = measures.packingRatio;
  values.coatingRule = coatingRule;
  values.minGap = measures.minGap ?? null;
  COMPONENT_NAMES.forEach((component, index) => {
    values[`orientation${component}`] = measures.orientationTensor?.[index] ?? null;
  });
  return values;
}
