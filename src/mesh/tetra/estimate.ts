import type { Cell } from '../../geometry/cell.js';
import type { Recipe } from '../../packing/recipe.js';
import type { MeshOptions } from './options.js';
import { countElements } from './sizing/count.js';
import { planMesh } from './sizing/plan.js';
import { populationOf } from './sizing/population.js';

/** About how many elements `meshTetrahedra` will make. It refuses the same options and sizes. */
export function estimateElements(source: Cell | Recipe, options: MeshOptions = {}): number {
  const population = populationOf(source);
  return countElements(population, planMesh(population, options));
}
