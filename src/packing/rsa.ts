import type { Random } from '../math/random.js';
import { drawPlace, fractionOf, type Grain } from './grains.js';
import { redrawRotation } from './orientation.js';
import { Packing, type Shortfall } from './packing.js';
import type { Recipe } from './recipe.js';

/** The failures in a row after which a cell is begun again, and the trials that it has in all. */
export function rsaBudget(count: number): { patience: number; trials: number } {
  return { patience: Math.max(10_000, 300 * count), trials: 1_000_000 + 2000 * count };
}

/** Random sequential addition (Schneider et al. 2016), largest particles first. */
export function addSequentially(
  recipe: Recipe,
  drawn: Grain[],
  random: Random,
): Packing | Shortfall {
  const grains = drawn.toSorted((a, b) => b.hull.solidVolume - a.hull.solidVolume);
  const packing = new Packing(recipe, grains);
  const { patience, trials } = rsaBudget(grains.length);
  const place = [0.5, 0.5, 0.5];
  let placed = 0;
  let mostPlaced = 0;
  let failures = 0;
  for (let trial = 0; trial < trials && placed < grains.length; trial++) {
    const grain = grains[placed];
    drawPlace(grain, recipe.size, random, place);
    packing.grid.place(placed, place[0], place[1], place[2]);
    // Most places fail whatever the rotation, so it is drawn only for the others.
    const hasRoom = packing.isCoreClear(placed, packing.gap);
    if (hasRoom && !grain.hull.isRound) {
      redrawRotation(grain.hull, grain.orientation, random);
    }
    if (hasRoom && packing.admitsHull(placed)) {
      placed++;
      mostPlaced = Math.max(mostPlaced, placed);
      failures = 0;
    } else if (++failures === patience) {
      for (let index = 0; index <= placed; index++) {
        packing.grid.remove(index);
      }
      placed = 0;
      failures = 0;
    }
  }
  if (placed === grains.length) {
    return packing;
  }
  return {
    reason: `RSA placed ${mostPlaced} of ${grains.length} particles; compaction packs more densely`,
    fraction: fractionOf(grains.slice(0, mostPlaced), recipe.size),
  };
}
