import { analysisOf } from '../../analyses/index.js';
import type { Problem } from '../../errors.js';
import type { Point } from '../campaign.js';
import { hasUnit } from '../fields.js';
import { checkGeometry, resolveGeometry } from '../geometry-schema.js';
import { familiesOf, type Sections } from '../schema/campaign-schema.js';
import { refuse } from '../source/faults.js';
import { isAbsent, type Node, nodeAt } from '../source/tree.js';
import type { Needs } from './reader.js';

const PROPORTIONS = ['aspectRatio', 'boreRatio', 'boreAxis'] as const;

/** The recipe and the filter. An analysis that takes no cell may do without both. */
export function readGeometry(
  point: Point,
  sections: Sections,
  tree: Node,
  needs: Needs,
): Pick<Point, 'recipe' | 'filter'> {
  const needsCount = needs === 'geometry' || (needs === 'all' && analysisOf(point).takesCell);
  // One particle alone in the matrix has a shape but no fraction.
  const defaults = point.analysis.type === 'dilute' && needs === 'all' ? { volumeFraction: 0 } : {};
  const families = familiesOf(sections).map((family) => ({ ...defaults, ...family }));
  const hasFraction = families.some(({ volumeFraction }) => volumeFraction !== undefined);
  if (!hasFraction && needs === 'all' && !needsCount) {
    return {};
  }
  if (!hasFraction && sections.image) {
    const message = 'this command works on particles, and the campaign has an image in their place';
    refuse(tree, [{ path: ['image'], message }]);
  }
  if (families.length === 0) {
    const message = 'missing; expected a family, such as { count: 30, volumeFraction: 0.3 }';
    refuse(tree, [{ path: ['particles'], message }]);
  }
  const { recipe, filter, problems } = resolveGeometry({ ...sections, families }, { needsCount });
  refuse(tree, recipe ? checkGeometry(recipe, filter, { needsCount }) : problems);
  return filter ? { recipe, filter } : { recipe };
}

/** `[2 mm, 1, 1]` would be a box of 2 mm by 1 m by 1 m. */
export function checkBoxUnits(tree: Node): void {
  const edges = nodeAt(tree, ['cell', 'size'])?.items ?? [];
  if (new Set(edges.map(({ value }) => hasUnit(value))).size > 1) {
    refuse(tree, [{ path: ['cell', 'size'], message: 'give a unit with every edge or with none' }]);
  }
}

/** Proportions that `tree` gives but no point's shape has, as when `shape` is left at sphere. */
export function idleProportions(tree: Node, points: Point[]): Problem[] {
  return (points.at(-1)?.recipe?.families ?? []).flatMap(({ shape }, index) =>
    PROPORTIONS.filter((key) => !isAbsent(nodeAt(tree, ['particles', index, key])))
      .filter((key) => points.every(({ recipe }) => recipe?.families[index]?.[key] === undefined))
      .map((key) => ({
        path: ['particles', index, key],
        message: `this has no effect on the shape ${shape}`,
      })),
  );
}
