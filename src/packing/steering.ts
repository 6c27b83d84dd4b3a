import type { Random } from '../math/random.js';
import { GapLedger } from './gap-ledger.js';
import { type Measures, orientationTensorOf, passes } from './measures.js';
import type { Packing } from './packing.js';
import type { Filter } from './recipe.js';
import { Walker } from './walker.js';

/** The first inverse temperature, over the count. */
const FIRST_COLDNESS = 10;
/** It rises tenfold in this many sweeps. A cell that does not arrive is cooled again, slowly. */
const SWEEPS_PER_DECADE = [150, 1500];
const DECADES = 5;
const MOST_MOVES = 5_000_000;
/** Sweeps inside the window, so that cells do not all lie on the side that they came from. */
const SWEEPS_INSIDE = 5;
/** Gaps are drawn this far past the bound of their range, so that they cross it. */
const GAP_OVERSHOOT = 0.05;

/**
 * Moves particles, by simulated annealing on the distance from the filter's targets, until the
 * cell passes the filter. Returns whether it does.
 */
export function steer(packing: Packing, filter: Filter, random: Random): boolean {
  const walk = new SteeredWalk(packing, filter, random);
  const count = packing.grains.length;
  let sweepsLeft = MOST_MOVES / count;
  for (const sweeps of SWEEPS_PER_DECADE) {
    for (let sweep = 0; sweep < DECADES * sweeps && sweepsLeft > 0; sweep++, sweepsLeft--) {
      if (walk.hasArrived) {
        break;
      }
      walk.sweep(FIRST_COLDNESS * count * 10 ** (sweep / sweeps));
    }
  }
  for (let sweep = 0; sweep < SWEEPS_INSIDE && walk.hasArrived; sweep++) {
    walk.sweep(0);
  }
  return walk.hasArrived;
}

class SteeredWalk {
  hasArrived: boolean;
  private miss: number;
  private readonly ledger: GapLedger;
  private readonly walker: Walker;

  constructor(
    private readonly packing: Packing,
    private readonly filter: Filter,
    private readonly random: Random,
  ) {
    this.ledger = new GapLedger(packing, packing.recipe.coatingRule ?? 'parallel');
    this.walker = new Walker(packing, random, filter.orientationTensor !== undefined);
    const measures = this.measures();
    this.miss = this.missOf(measures);
    this.hasArrived = passes(measures, filter);
  }

  /** Once the cell passes, it keeps exactly the moves after which it still does. */
  sweep(coldness: number): void {
    for (let index = 0; index < this.packing.grains.length; index++) {
      this.walker.settle(index, this.walker.propose(index) && this.keepsMove(index, coldness));
      this.walker.tune();
    }
  }

  private keepsMove(index: number, coldness: number): boolean {
    this.ledger.update(index);
    const measures = this.measures();
    const miss = this.missOf(measures);
    const isInside = passes(measures, this.filter);
    const chance = this.hasArrived ? 0 : Math.exp(coldness * (this.miss - miss));
    if (!isInside && this.random.uniform() > chance) {
      this.ledger.undo();
      return false;
    }
    this.miss = miss;
    this.hasArrived = isInside;
    return true;
  }

  private measures(): Measures {
    return {
      packingRatio: this.ledger.packingRatio(),
      minGap: this.ledger.minGap(),
      orientationTensor: this.filter.orientationTensor && orientationTensorOf(this.packing.hulls),
    };
  }

  /** Each part changes by about 1/count when one particle moves by its own size. */
  private missOf({ packingRatio, minGap = 0, orientationTensor = [] }: Measures): number {
    const { packingRatio: window, minGap: range, orientationTensor: wanted } = this.filter;
    let miss = window ? Math.abs(packingRatio - window.target) : 0;
    if (wanted) {
      miss += Math.hypot(...orientationTensor.map((value, k) => value - (wanted.target[k] ?? 0)));
    }
    if (range) {
      const { min = 0, max = Infinity } = range;
      const overshoot = GAP_OVERSHOOT * Math.min(max - min, min || max);
      const { hulls } = this.packing;
      let shortfall = Math.max(0, minGap + overshoot - max) / hulls[0].core;
      for (let index = 0; index < hulls.length && min > 0; index++) {
        shortfall += Math.max(0, min + overshoot - this.ledger.gaps[index]) / hulls[index].core;
      }
      miss += shortfall / hulls.length;
    }
    return miss;
  }
}
