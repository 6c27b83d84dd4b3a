import { sumOf } from '#numerics/math/scalars';
import { hasQuickScreen } from './methods/rsa.js';
import { crowding, methodOf, presentFamilies, typicalHull } from './recipe/crowding.js';
import { countOf } from './recipe/population.js';
import { DEFAULT_SWEEPS, type Filter, type Recipe } from './recipe/recipe.js';
import { inUnitBox } from './state/packing.js';

/** Seconds to move one ball and test it against its neighbours. */
const MOVE_SECONDS = 6e-7;
/** The other stages, in such moves for each particle. */
const SETUP_MOVES = 10;
const STEERING_MOVES = 1000;
/** A steered move scans all particles' gaps. At this count that doubles its time. */
const GAP_SCAN_COUNT = 2000;

/** How many times faster the kernel screens a candidate than it is made. */
const QUICK_SCREEN_GAIN = 40;

/** Rough seconds for one candidate on one core. It depends on the request alone. */
export function generationCost(given: Recipe, filter?: Filter): number {
  const recipe = inUnitBox(given);
  const sweep = sumOf(presentFamilies(recipe), (family) => {
    const { isRound, circumradius, inradius, bodies } = typicalHull(family, recipe);
    // The neighbours within a particle's bounding ball grow as the square of its slenderness.
    const slenderness = circumradius / inradius;
    const effort = isRound ? 1 : bodies.length * (2 + slenderness + slenderness ** 2 / 12);
    return countOf(family) * effort * MOVE_SECONDS;
  });
  const count = sumOf(recipe.families, countOf);
  const steering = filter?.method === 'steer' ? STEERING_MOVES * (1 + count / GAP_SCAN_COUNT) : 0;
  const seconds = sweep * (SETUP_MOVES + placingMoves(recipe) + steering);
  const isQuick = filter?.method === 'reject' && hasQuickScreen(recipe);
  return 1e-6 + (isQuick ? seconds / QUICK_SCREEN_GAIN : seconds);
}

function placingMoves(recipe: Recipe): number {
  const method = methodOf(recipe);
  const fullness = Math.min(2.2, crowding(recipe));
  if (method === 'rsa') {
    return Math.min(5000, Math.exp(4 * fullness ** 2));
  }
  if (method === 'compaction') {
    return 30 * fullness ** 3 + (recipe.monteCarloSweeps ?? DEFAULT_SWEEPS);
  }
  return 0;
}
