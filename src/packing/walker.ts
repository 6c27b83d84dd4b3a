import { Point } from '../math/point.js';
import type { Random } from '../math/random.js';
import type { Quaternion } from '../math/vectors.js';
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
  private fromRotation: Quaternion | undefined;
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
    const { packing, random, from } = this;
    const { centers } = packing.grid;
    const reach = this.step * packing.cores[index];
    const isFibre = packing.hasFibres && packing.hulls[index].isFibre;
    from.set(centers[3 * index], centers[3 * index + 1], centers[3 * index + 2]);
    const x = isFibre ? from.x : from.x + reach * random.between(-1, 1);
    const y = from.y + reach * random.between(-1, 1);
    const z = from.z + reach * random.between(-1, 1);
    packing.grid.place(index, x, y, z);
    // Round particles are moved through the flat arrays alone: a large cell's objects miss the cache.
    this.fromRotation = packing.isRound[index] === 1 ? undefined : this.proposeTurn(index, reach);
    return packing.admits(index);
  }

  /** Returns the rotation that the particle had, if it may turn. */
  private proposeTurn(index: number, reach: number): Quaternion | undefined {
    const { random, turn } = this;
    const { hull, orientation } = this.packing.grains[index];
    const mayTurn = typeof orientation === 'string' ? orientation !== 'aligned' : this.freesTensors;
    if (!mayTurn) {
      return undefined;
    }
    const { rotation } = hull;
    turn.set(random.between(-1, 1), random.between(-1, 1), random.between(-1, 1));
    hull.turn(restrictTurn(turn.setScaled(reach / hull.reach, turn), orientation));
    return rotation;
  }

  /** Keeps or undoes the last proposal. */
  settle(index: number, isKept: boolean): void {
    this.tried++;
    if (isKept) {
      this.kept++;
      return;
    }
    this.packing.grid.place(index, this.from.x, this.from.y, this.from.z);
    if (this.fromRotation !== undefined) {
      this.packing.hulls[index].rotation = this.fromRotation;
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
