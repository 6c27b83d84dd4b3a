import { crowding, methodOf, presentFamilies, typicalHull } from './crowding.js';
import { inUnitBox } from './packing.js';
import { countOf } from './population.js';
import { DEFAULT_SWEEPS, type Filter, type Recipe } from './recipe.js';
import { hasQuickScreen } from './rsa-screen.js';

/** Seconds to move one ball and test it against its neighbours. */
const MOVE_SECONDS = 6e-7;
/** The other stages, in such moves for each particle. */
const SETUP_MOVES = 10;
const STEERING_MOVES = 1000;
/** A steered move goes through all particles' gaps. At this count that doubles its time. */
const LEDGER_COUNT = 2000;

/** How many times faster the kernel screens a candidate than it is made. */
const QUICK_SCREEN_GAIN = 40;

/** Rough seconds for one candidate on one core. It depends on the request alone. */
export function generationCost(given: Recipe, filter?: Filter): number {
  const recipe = inUnitBox(given);
  const sweep = presentFamilies(recipe).reduce((sum, family) => {
    const { isRound, reach, core, bodies } = typicalHull(family, recipe);
    // The neighbours within a particle's bounding ball grow as the square of its slenderness.
    const slenderness = reach / core;
    const effort = isRound ? 1 : bodies.length * (2 + slenderness + slenderness ** 2 / 12);
    return sum + countOf(family) * effort * MOVE_SECONDS;
  }, 0);
  const count = recipe.families.reduce((sum, family) => sum + countOf(family), 0);
  const steering = filter?.method === 'steer' ? STEERING_MOVES * (1 + count / LEDGER_COUNT) : 0;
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
