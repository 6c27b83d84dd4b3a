import { Point } from '../math/point.js';
import type { Random } from '../math/random.js';
import { NO_ROTATION, type Quaternion } from '../math/vectors.js';
import { restrictTurn } from './orientation.js';
import type { Packing } from './packing.js';

const WANTED_ACCEPTANCE = 0.3;
const TUNING_MOVES = 100;
/** Steps, over a particle's least half-width. */
const FIRST_STEP = 0.3;
const LEAST_STEP = 1e-9;

/** Random moves of one particle at a time, whose size is tuned to how many are kept. */
export class Walker {
  private step = FIRST_STEP;
  private tried = 0;
  private kept = 0;
  private readonly largestStep: number;
  private readonly from = new Point();
  private fromRotation: Quaternion = NO_ROTATION;
  private readonly turn = new Point();

  /** Free turns would undo an orientation tensor, so such families turn only if `freesTensors`. */
  constructor(
    private readonly packing: Packing,
    private readonly random: Random,
    private readonly freesTensors = false,
  ) {
    this.largestStep = Math.max(...packing.size) / (2 * packing.thinnest());
  }

  /** Moves a particle, and says whether the recipe admits it there. Follow with `settle`. */
  propose(index: number): boolean {
    const { packing, random, from, turn } = this;
    const { hull, orientation } = packing.grains[index];
    const { centers } = packing.grid;
    const reach = this.step * hull.core;
    from.set(centers[3 * index], centers[3 * index + 1], centers[3 * index + 2]);
    const x = hull.isFibre ? from.x : from.x + reach * random.between(-1, 1);
    const y = from.y + reach * random.between(-1, 1);
    const z = from.z + reach * random.between(-1, 1);
    packing.grid.place(index, x, y, z);
    this.fromRotation = hull.rotation;
    const mayTurn = typeof orientation === 'string' ? orientation !== 'aligned' : this.freesTensors;
    if (mayTurn && !hull.isRound) {
      turn.set(random.between(-1, 1), random.between(-1, 1), random.between(-1, 1));
      hull.turn(restrictTurn(turn.setScaled(reach / hull.reach, turn), orientation));
    }
    return packing.admits(index);
  }

  /** Keeps or undoes the last proposal. */
  settle(index: number, isKept: boolean): void {
    this.tried++;
    if (isKept) {
      this.kept++;
      return;
    }
    const { hull } = this.packing.grains[index];
    this.packing.grid.place(index, this.from.x, this.from.y, this.from.z);
    if (hull.rotation !== this.fromRotation) {
      hull.rotation = this.fromRotation;
    }
  }

  tune(): void {
    if (this.tried >= TUNING_MOVES) {
      // One move more than was kept, so that a round without any does not end all movement.
      const factor = Math.sqrt((this.kept + 1) / (WANTED_ACCEPTANCE * this.tried + 1));
      this.step = Math.min(this.largestStep, Math.max(LEAST_STEP, this.step * factor));
      this.tried = 0;
      this.kept = 0;
    }
  }
}

/** Metropolis sweeps for hard particles. The step is fixed in the second half, for balance. */
export function equilibrate(packing: Packing, sweeps: number, random: Random): void {
  const walker = new Walker(packing, random);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let index = 0; index < packing.grains.length; index++) {
      walker.settle(index, walker.propose(index));
      if (2 * sweep < sweeps) {
        walker.tune();
      }
    }
  }
}
