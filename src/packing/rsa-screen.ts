import type { Random } from '../math/random.js';
import { kernelModule } from '../solvers/wasm.js';
import { methodOf, presentFamilies, typicalHull } from './crowding.js';
import { type Measures, matrixVolume } from './measures.js';
import { hardGap } from './packing.js';
import { countOf, isUniformFamily } from './population.js';
import type { Recipe } from './recipe.js';
import { rsaBudget } from './rsa.js';

interface Kernel {
  capacity(): number;
  nearestAddress(): number;
  addBalls(...numbers: number[]): number;
}

let loaded: { kernel: Kernel; nearest: Float64Array } | undefined;

function loadKernel() {
  if (loaded === undefined) {
    const memory = new WebAssembly.Memory({ initial: 1 });
    const instance = new WebAssembly.Instance(kernelModule('rsa'), { env: { memory } });
    const kernel = instance.exports as unknown as Kernel;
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
 * bit, without making it. Rejection may need millions of them.
 */
export function quickScreen(recipe: Recipe): (random: Random) => Measures | undefined {
  const { kernel, nearest } = loadKernel();
  const [family] = presentFamilies(recipe);
  const count = countOf(family);
  const hull = typicalHull(family, recipe);
  const matrix = matrixVolume(new Array(count).fill(hull), recipe.size);
  const diameter = 2 * hull.reach;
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
