import type { Random } from '#numerics/math/random';
import { sumOf } from '#numerics/math/scalars';
import type { Vec3 } from '#numerics/math/vectors';
import { latticeSites } from '../recipe/lattice.js';
import { redrawRotation } from '../recipe/orientation.js';
import { DEFAULT_SWEEPS, type Recipe } from '../recipe/recipe.js';
import { Packing, type PackingFailure } from '../state/packing.js';
import { drawPosition, fractionOf, type UnplacedParticle } from '../state/unplaced.js';
import { equilibrate } from './monte-carlo.js';
import { type RelaxOptions, relax } from './relaxation.js';

const MAX_ATTEMPTS = 10;
/** Small cells jam at widely different fractions, so attempts number this over the count. */
const PARTICLES_IN_ALL_ATTEMPTS = 600;
/** Beyond this count, a new attempt does not mend overlaps of this share of the mean width. */
const FEW = 12;
const HOPELESS_OVERLAP = 0.1;
const MAX_SHRINKINGS = 20;
const MIN_SHRINKING = 0.003;
const PARTICLES_IN_A_BLOCK = 64;

/** Collective rearrangement: scatters the particles, relaxes their overlaps, and equilibrates. */
export function compact(
  recipe: Recipe,
  particles: UnplacedParticle[],
  random: Random,
): Packing | PackingFailure {
  const sweeps = recipe.monteCarloSweeps ?? DEFAULT_SWEEPS;
  const options = { mayShift: true, barely: sweeps === 0 };
  const result = relaxFrom(() => scatter(recipe, particles, random), options);
  if (result instanceof Packing) {
    equilibrate(result, sweeps, random);
  }
  return result;
}

/** Puts the particles on the lattice's sites. Those that overlap there rotate, if they may. */
export function placeOnLattice(
  recipe: Recipe,
  particles: UnplacedParticle[],
  random: Random,
): Packing | PackingFailure {
  const sites = latticeSites(recipe.arrangement, particles.length, recipe.size);
  const onSites = () => {
    for (const { hull, orientation } of particles) {
      redrawRotation(hull, orientation, random);
    }
    return new Packing(recipe, particles).placeAll(sites);
  };
  return relaxFrom(onSites, { mayShift: false, barely: true });
}

function relaxFrom(start: () => Packing, options: RelaxOptions): Packing | PackingFailure {
  const { mayShift } = options;
  for (let attempt = 1; ; attempt++) {
    const packing = start();
    const overlap = relax(packing, options);
    if (overlap === 0) {
      return packing;
    }
    const count = packing.particles.length;
    const attempts = Math.min(MAX_ATTEMPTS, PARTICLES_IN_ALL_ATTEMPTS / count);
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
  for (let round = 0; round < MAX_SHRINKINGS; round++) {
    const width = meanWidth(packing);
    const shrinking = Math.max(MIN_SHRINKING * 1.3 ** round, Math.min(0.2, overlap / width / 2));
    packing = packing.shrunk(1 - shrinking);
    overlap = relax(packing, { mayShift, barely: true, isHasty: true });
    if (overlap === 0) {
      return fractionOf(packing.particles, packing.size);
    }
  }
  return 0;
}

function meanWidth({ hulls }: Packing): number {
  return sumOf(hulls, (hull) => 2 * hull.inradius) / hulls.length;
}

/** Uniformly random positions. Particles are sorted by block, for cache locality. */
function scatter(recipe: Recipe, particles: UnplacedParticle[], random: Random): Packing {
  const blocks = Math.ceil(Math.cbrt(particles.length / PARTICLES_IN_A_BLOCK));
  const scattered = particles.map((particle) => {
    const [x, y, z] = drawPosition(particle, recipe.size, random, [0, 0, 0]);
    const position: Vec3 = [x, y, z];
    const [i, j, k] = position.map((at, axis) => Math.floor((blocks * at) / recipe.size[axis]));
    return { particle, position, block: i + blocks * (j + blocks * k) };
  });
  scattered.sort((a, b) => a.block - b.block);
  const sorted = scattered.map(({ particle }) => particle);
  return new Packing(recipe, sorted).placeAll(scattered.map(({ position }) => position));
}
