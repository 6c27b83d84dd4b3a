import type { Problem } from '../errors.js';
import { proportionsOf } from '../geometry/form.js';
import { SHAPES } from '../geometry/shapes/index.js';
import { formAt } from './population.js';
import type { Filter, Recipe } from './recipe.js';

/** What makes a request impossible, each with its limit. */
export function checkGeometry(recipe: Recipe, _filter?: Filter, _options = {}): Problem[] {
  return recipe.families.flatMap((family, index) => {
    const fault = SHAPES[family.shape].fault?.(proportionsOf(formAt(family, 0)));
    return fault ? [{ path: ['particles', index, fault.field], message: fault.message }] : [];
  });
}
