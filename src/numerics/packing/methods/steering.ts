import type { CoatingRule } from '#numerics/geometry/cell';
import type { PlacedHulls } from '#numerics/geometry/placed-hulls';
import type { Random } from '#numerics/math/random';
import { type Measures, matrixVolume, orientationTensorOf, passes } from '../measures/measures.js';
import type { Filter } from '../recipe/recipe.js';
import type { Packing } from '../state/packing.js';
import { TrialMoves } from './monte-carlo.js';

/** The first inverse temperature β, over the count. */
const FIRST_BETA = 10;
/** β rises tenfold in this many sweeps. A cell that still fails is annealed again, more slowly. */
const SWEEPS_PER_DECADE = [150, 1500];
const DECADES = 5;
const MAX_MOVES = 5_000_000;
/** Sweeps inside the window, so that cells do not all lie on the side that they came from. */
const SWEEPS_INSIDE = 5;
/** Gaps aim this far past the bound of their range, so that they cross it. */
const GAP_OVERSHOOT = 0.05;

/** Simulated annealing on the distance from the filter's targets. True if the cell passes. */
export function steer(packing: Packing, filter: Filter, random: Random): boolean {
  const annealing = new Annealing(packing, filter, random);
  const count = packing.particles.length;
  let sweepsLeft = MAX_MOVES / count;
  for (const sweeps of SWEEPS_PER_DECADE) {
    for (let sweep = 0; sweep < DECADES * sweeps && sweepsLeft > 0; sweep++, sweepsLeft--) {
      if (annealing.hasPassed) {
        break;
      }
      annealing.sweep(FIRST_BETA * count * 10 ** (sweep / sweeps));
    }
  }
  for (let sweep = 0; sweep < SWEEPS_INSIDE && annealing.hasPassed; sweep++) {
    annealing.sweep(0);
  }
  return annealing.hasPassed;
}

class Annealing {
  hasPassed: boolean;
  private cost: number;
  private readonly nearest: NearestGaps;
  private readonly moves: TrialMoves;

  constructor(
    private readonly packing: Packing,
    private readonly filter: Filter,
    private readonly random: Random,
  ) {
    this.nearest = new NearestGaps(packing, packing.recipe.coatingRule ?? 'parallel');
    this.moves = new TrialMoves(packing, random, filter.orientationTensor !== undefined);
    const measures = this.measures();
    this.cost = this.costOf(measures);
    this.hasPassed = passes(measures, filter);
  }

  /** Once the cell passes, it accepts exactly the moves after which it still does. */
  sweep(beta: number): void {
    for (let index = 0; index < this.packing.particles.length; index++) {
      this.moves.settle(index, this.moves.propose(index) && this.acceptsMove(index, beta));
      this.moves.tune();
    }
  }

  private acceptsMove(index: number, beta: number): boolean {
    this.nearest.update(index);
    const measures = this.measures();
    const cost = this.costOf(measures);
    const isInside = passes(measures, this.filter);
    const chance = this.hasPassed ? 0 : Math.exp(beta * (this.cost - cost));
    if (!isInside && this.random.uniform() > chance) {
      this.nearest.undo();
      return false;
    }
    this.cost = cost;
    this.hasPassed = isInside;
    return true;
  }

  private measures(): Measures {
    return {
      packingRatio: this.nearest.packingRatio(),
      minGap: this.nearest.minGap(),
      orientationTensor: this.filter.orientationTensor && orientationTensorOf(this.packing.hulls),
    };
  }

  /** The distance from the targets. Moving one particle by its size changes a term by ~1/count. */
  private costOf({ packingRatio, minGap = 0, orientationTensor = [] }: Measures): number {
    const { packingRatio: window, minGap: range, orientationTensor: wanted } = this.filter;
    let cost = window ? Math.abs(packingRatio - window.target) : 0;
    if (wanted) {
      cost += Math.hypot(...orientationTensor.map((value, k) => value - (wanted.target[k] ?? 0)));
    }
    if (range) {
      const { min = 0, max = Infinity } = range;
      const overshoot = GAP_OVERSHOOT * Math.min(max - min, min || max);
      const { inradii } = this.packing;
      let violation = Math.max(0, minGap + overshoot - max) / inradii[0];
      for (let index = 0; index < inradii.length && min > 0; index++) {
        violation += Math.max(0, min + overshoot - this.nearest.gaps[index]) / inradii[index];
      }
      cost += violation / inradii.length;
    }
    return cost;
  }
}

interface SavedGap {
  index: number;
  gap: number;
  partner: number;
  coating: number;
}

/** Each particle's nearest neighbour, gap and coating, kept up to date as particles move. */
class NearestGaps {
  readonly gaps: Float64Array;
  private readonly partners: Int32Array;
  private readonly coatings: Float64Array;
  private readonly matrix: number;
  /** What the last update overwrote, oldest first. */
  private overwritten: SavedGap[] = [];

  constructor(
    private readonly placed: PlacedHulls,
    private readonly rule: CoatingRule,
  ) {
    const { hulls, size } = placed;
    this.gaps = new Float64Array(hulls.length);
    this.partners = new Int32Array(hulls.length);
    this.coatings = new Float64Array(hulls.length);
    this.matrix = matrixVolume(hulls, size);
    for (const index of hulls.keys()) {
      this.search(index);
    }
  }

  packingRatio(): number {
    let sum = 0;
    for (let index = 0; index < this.coatings.length; index++) {
      sum += this.coatings[index];
    }
    return sum / this.matrix;
  }

  minGap(): number {
    let least = Infinity;
    for (let index = 0; index < this.gaps.length; index++) {
      least = Math.min(least, this.gaps[index]);
    }
    return least;
  }

  /** Call after one particle has moved. */
  update(moved: number): void {
    const { gaps, partners, placed } = this;
    this.overwritten = [];
    let widest = 0;
    for (let index = 0; index < gaps.length; index++) {
      if (index === moved || partners[index] === moved) {
        this.search(index);
      } else {
        widest = Math.max(widest, gaps[index]);
      }
    }
    const { count, indices } = placed.near(moved, widest);
    for (let entry = 0; entry < count; entry++) {
      const other = indices[entry];
      // Nothing is nearer to the moved particle than its own nearest neighbour.
      if (gaps[other] > gaps[moved]) {
        const gap = placed.gapTo(moved, entry, gaps[other]);
        if (gap < gaps[other]) {
          this.record(other, gap, moved);
        }
      }
    }
  }

  /** Reverts the last update. */
  undo(): void {
    for (const { index, gap, partner, coating } of this.overwritten.reverse()) {
      this.gaps[index] = gap;
      this.partners[index] = partner;
      this.coatings[index] = coating;
    }
    this.overwritten = [];
  }

  private search(index: number): void {
    const gap = this.placed.nearestGap(index, 1.5 * this.gaps[index]);
    this.record(index, gap, this.placed.nearest);
  }

  private record(index: number, gap: number, partner: number): void {
    const { gaps, partners, coatings } = this;
    const saved = { index, gap: gaps[index], partner: partners[index], coating: coatings[index] };
    this.overwritten.push(saved);
    gaps[index] = gap;
    partners[index] = partner;
    coatings[index] = this.placed.hulls[index].coatingVolume(gap / 2, this.rule);
  }
}
