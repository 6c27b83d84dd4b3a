import type { Random } from '#numerics/math/random';
import { instantiate } from '#numerics/wasm';
import { type Measures, matrixVolume } from '../measures/measures.js';
import { methodOf, presentFamilies, typicalHull } from '../recipe/crowding.js';
import { redrawRotation } from '../recipe/orientation.js';
import { countOf, isUniformFamily } from '../recipe/population.js';
import type { Recipe } from '../recipe/recipe.js';
import { hardGap, Packing, type PackingFailure } from '../state/packing.js';
import { drawPosition, fractionOf, type UnplacedParticle } from '../state/unplaced.js';

/** Random sequential addition (Schneider et al. 2016), largest particles first. */
export function addSequentially(
  recipe: Recipe,
  drawn: UnplacedParticle[],
  random: Random,
): Packing | PackingFailure {
  const particles = drawn.toSorted((a, b) => b.hull.solidVolume - a.hull.solidVolume);
  const packing = new Packing(recipe, particles);
  const { patience, trials } = rsaBudget(particles.length);
  const position = [0.5, 0.5, 0.5];
  let placed = 0;
  let mostPlaced = 0;
  let failures = 0;
  for (let trial = 0; trial < trials && placed < particles.length; trial++) {
    const particle = particles[placed];
    drawPosition(particle, recipe.size, random, position);
    packing.grid.place(placed, position[0], position[1], position[2]);
    // Most positions fail whatever the rotation, so it is drawn only for the others.
    const hasRoom = packing.isCoreClear(placed, packing.gap);
    if (hasRoom && !particle.hull.isRound) {
      redrawRotation(particle.hull, particle.orientation, random);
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
  if (placed === particles.length) {
    return packing;
  }
  return {
    reason: `RSA placed ${mostPlaced} of ${particles.length} particles; compaction packs more densely`,
    fraction: fractionOf(particles.slice(0, mostPlaced), recipe.size),
  };
}

/** The failures in a row after which a cell restarts, and the trials that it has in all. */
function rsaBudget(count: number): { patience: number; trials: number } {
  return { patience: Math.max(10_000, 300 * count), trials: 1_000_000 + 2000 * count };
}

interface Kernel {
  capacity(): number;
  nearestAddress(): number;
  addBalls(...numbers: number[]): number;
}

let loaded: { kernel: Kernel; nearest: Float64Array } | undefined;

function loadKernel() {
  if (loaded === undefined) {
    const { kernel, memory } = instantiate<Kernel>('rsa', 1);
    const nearest = new Float64Array(memory.buffer, kernel.nearestAddress(), kernel.capacity());
    loaded = { kernel, nearest };
  }
  return loaded;
}

/** Whether the recipe, from `inUnitBox`, is RSA of a few equal balls in a cube and nothing more. */
export function hasQuickScreen(recipe: Recipe): boolean {
  const [family, another] = presentFamilies(recipe);
  if (family === undefined || another !== undefined || recipe.boundaryGap || family.profile) {
    return false;
  }
  const { isRound, isFibre } = typicalHull(family, recipe);
  return (
    isRound &&
    !isFibre &&
    isUniformFamily(family) &&
    typeof family.orientation === 'string' &&
    recipe.size.every((edge) => edge === 1) &&
    methodOf(recipe) === 'rsa' &&
    countOf(family) <= loadKernel().kernel.capacity()
  );
}

/**
 * Measures the cell that `addSequentially` would make from the same random numbers, to the last
 * bit, without making it. Rejection sampling may need millions of them.
 */
export function quickScreen(recipe: Recipe): (random: Random) => Measures | undefined {
  const { kernel, nearest } = loadKernel();
  const [family] = presentFamilies(recipe);
  const count = countOf(family);
  const hull = typicalHull(family, recipe);
  const matrix = matrixVolume(new Array(count).fill(hull), recipe.size);
  const diameter = 2 * hull.circumradius;
  const gap = hardGap(recipe);
  const { patience, trials } = rsaBudget(count);
  return (random) => {
    const [first, second, third, counter] = random.state();
    if (!kernel.addBalls(first, second, third, counter, count, diameter, gap, patience, trials)) {
      return undefined;
    }
    let coatings = 0;
    let minGap = Infinity;
    for (let index = 0; index < count; index++) {
      const nearestGap = Math.sqrt(nearest[index]) - diameter;
      coatings += hull.coatingVolume(nearestGap / 2, 'parallel');
      minGap = Math.min(minGap, nearestGap);
    }
    return { packingRatio: coatings / matrix, minGap };
  };
}
