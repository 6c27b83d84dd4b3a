import type { Random } from '../math/random.js';
import type { Vec3 } from '../math/vectors.js';
import { drawPlace, fractionOf, type Grain } from './grains.js';
import { latticeSites } from './lattice.js';
import { redrawRotation } from './orientation.js';
import { Packing, type Shortfall } from './packing.js';
import { DEFAULT_SWEEPS, type Recipe } from './recipe.js';
import { type RelaxOptions, relax } from './relaxation.js';
import { equilibrate } from './walker.js';

const MOST_ATTEMPTS = 10;
/** Small cells jam at widely different fractions, so they get more attempts: this over the count. */
const PARTICLES_IN_ALL_ATTEMPTS = 600;
/** Among more than a few particles, no other attempt mends overlaps of this share of their width. */
const FEW = 12;
const HOPELESS_OVERLAP = 0.1;
const MOST_SHRINKINGS = 20;
const LEAST_SHRINKING = 0.003;
const PARTICLES_IN_A_BLOCK = 64;

/** Scatters the particles, relaxes their overlaps away, and then lets them wander. */
export function compact(recipe: Recipe, grains: Grain[], random: Random): Packing | Shortfall {
  const sweeps = recipe.monteCarloSweeps ?? DEFAULT_SWEEPS;
  const options = { mayShift: true, barely: sweeps === 0 };
  const result = relaxFrom(() => scatter(recipe, grains, random), grains.length, options);
  if (result instanceof Packing) {
    equilibrate(result, sweeps, random);
  }
  return result;
}

/** Puts the particles on the lattice's sites. Those that overlap there turn, if they may. */
export function arrange(recipe: Recipe, grains: Grain[], random: Random): Packing | Shortfall {
  const sites = latticeSites(recipe.arrangement, grains.length, recipe.size);
  const onSites = () => {
    const packing = new Packing(recipe, grains);
    sites.forEach((site, index) => {
      redrawRotation(grains[index].hull, grains[index].orientation, random);
      packing.grid.place(index, ...site);
    });
    return packing;
  };
  return relaxFrom(onSites, grains.length, { mayShift: false, barely: true });
}

function relaxFrom(
  start: () => Packing,
  count: number,
  options: RelaxOptions,
): Packing | Shortfall {
  const { mayShift } = options;
  const attempts = Math.min(MOST_ATTEMPTS, PARTICLES_IN_ALL_ATTEMPTS / count);
  for (let attempt = 1; ; attempt++) {
    const packing = start();
    const overlap = relax(packing, options);
    if (overlap === 0) {
      return packing;
    }
    const isHopeless = count > FEW && overlap > HOPELESS_OVERLAP * meanWidth(packing);
    if (attempt >= attempts || isHopeless) {
      const reason = mayShift ? 'the particles jammed' : 'the particles overlap on the lattice';
      return { reason, fraction: fractionThatFits(packing, overlap, mayShift) };
    }
  }
}

/** Shrinks jammed particles until they come apart. */
function fractionThatFits(jammed: Packing, firstOverlap: number, mayShift: boolean): number {
  let packing = jammed;
  let overlap = firstOverlap;
  for (let round = 0; round < MOST_SHRINKINGS; round++) {
    const width = meanWidth(packing);
    const shrinking = Math.max(LEAST_SHRINKING * 1.3 ** round, Math.min(0.2, overlap / width / 2));
    packing = packing.shrunk(1 - shrinking);
    overlap = relax(packing, { mayShift, barely: true, isHasty: true });
    if (overlap === 0) {
      return fractionOf(packing.grains, packing.size);
    }
  }
  return 0;
}

function meanWidth({ hulls }: Packing): number {
  return hulls.reduce((sum, hull) => sum + 2 * hull.core, 0) / hulls.length;
}

/** Uniformly random places. Particles are listed block by block, so neighbours share the cache. */
function scatter(recipe: Recipe, grains: Grain[], random: Random): Packing {
  const blocks = Math.ceil(Math.cbrt(grains.length / PARTICLES_IN_A_BLOCK));
  const scattered = grains.map((grain) => {
    const [x, y, z] = drawPlace(grain, recipe.size, random, [0, 0, 0]);
    const place: Vec3 = [x, y, z];
    const [i, j, k] = place.map((at, axis) => Math.floor((blocks * at) / recipe.size[axis]));
    return { grain, place, block: i + blocks * (j + blocks * k) };
  });
  scattered.sort((a, b) => a.block - b.block);
  const packing = new Packing(
    recipe,
    scattered.map(({ grain }) => grain),
  );
  scattered.forEach(({ place }, index) => {
    packing.grid.place(index, ...place);
  });
  return packing;
}
