import { Random } from '../math/random.js';
import { arrange, compact } from './compaction.js';
import { methodOf } from './crowding.js';
import { drawGrains, fractionOf } from './grains.js';
import { measure } from './measures.js';
import { tensorMiss, tensorOf } from './orientation.js';
import { Packing, type Shortfall } from './packing.js';
import type { Filter, Recipe } from './recipe.js';
import { addSequentially } from './rsa.js';
import { steer } from './steering.js';

/** The most by which a family may miss its orientation tensor, in any component. */
const TENSOR_TOLERANCE = 0.005;

const round = (value: number) => Number(value.toPrecision(4));

/** The random numbers that place a candidate's particles. Another stream draws the particles. */
export function placingRandom(seed: number, candidate: number): Random {
  return new Random(seed, candidate, 0);
}

/** Makes one candidate of a recipe from `inUnitBox`, and steers it if the filter says so. */
export function packCandidate(
  recipe: Recipe,
  filter: Filter | undefined,
  seed: number,
  candidate: number,
): Packing | Shortfall {
  const grains = drawGrains(recipe, new Random(seed, candidate, 1));
  if (grains.length === 0) {
    return new Packing(recipe, grains);
  }
  const method = methodOf(recipe);
  const place = method === 'rsa' ? addSequentially : method === 'compaction' ? compact : arrange;
  const random = placingRandom(seed, candidate);
  const packing = place(recipe, grains, random);
  if (!(packing instanceof Packing)) {
    const reason = `reached a fraction of only ${round(packing.fraction)}: ${packing.reason}`;
    return { ...packing, reason };
  }
  let reason = tensorFault(packing);
  if (reason === undefined && filter?.method === 'steer' && !steer(packing, filter, random)) {
    reason = describeMiss(packing, filter);
  }
  return reason === undefined ? packing : { reason, fraction: fractionOf(grains, recipe.size) };
}

function tensorFault({ recipe, grains }: Packing): string | undefined {
  for (const [index, { orientation }] of recipe.families.entries()) {
    if (typeof orientation === 'string') {
      continue;
    }
    const hulls = grains.filter(({ family }) => family === index).map(({ hull }) => hull);
    const miss = hulls.length > 0 ? tensorMiss(tensorOf(hulls), orientation.tensor) : 0;
    if (!(miss <= TENSOR_TOLERANCE)) {
      return `the orientation tensor is off by ${round(miss)}; more particles would meet it`;
    }
  }
  return undefined;
}

function describeMiss(packing: Packing, filter: Filter): string {
  const measures = measure(packing, packing.recipe.coatingRule);
  const diagonal = measures.orientationTensor?.slice(0, 3).map(round).join(', ');
  const reached = [
    filter.packingRatio && `a packing ratio of ${round(measures.packingRatio)}`,
    filter.minGap && `a least gap of ${round(measures.minGap ?? 0)}`,
    filter.orientationTensor && `an orientation tensor of ${diagonal}`,
  ];
  return `steering did not reach the window: it ended at ${reached.filter(Boolean).join(' and ')}`;
}
