import { MutableVec3 } from '#numerics/math/mutable-vec3';
import type { Random } from '#numerics/math/random';
import { clamp } from '#numerics/math/scalars';
import type { Quaternion } from '#numerics/math/vectors';
import { restrictRotation } from '../recipe/orientation.js';
import type { Packing } from '../state/packing.js';

const WANTED_ACCEPTANCE = 0.3;
const TUNING_MOVES = 100;
/** Step sizes, over a particle's inradius. */
const FIRST_STEP = 0.3;
const MIN_STEP = 1e-9;

/** Monte Carlo trial moves of one particle at a time, with a step tuned to the acceptance rate. */
export class TrialMoves {
  private step = FIRST_STEP;
  private tried = 0;
  private accepted = 0;
  private readonly largestStep: number;
  private readonly from = new MutableVec3();
  private fromRotation: Quaternion | undefined;
  private readonly spin = new MutableVec3();

  /** Rotations undo an orientation tensor, so families with one rotate only if `freesTensors`. */
  constructor(
    private readonly packing: Packing,
    private readonly random: Random,
    private readonly freesTensors = false,
  ) {
    this.largestStep = Math.max(...packing.size) / (2 * packing.minInradius());
  }

  /** Moves a particle, and says whether the recipe admits it there. Follow with `settle`. */
  propose(index: number): boolean {
    const { packing, random, from } = this;
    const { centers } = packing.grid;
    const distance = this.step * packing.inradii[index];
    const isFibre = packing.hasFibres && packing.hulls[index].isFibre;
    // `fromArray` here would keep V8 from inlining the rest, and cost 3 % of a compaction.
    from.set(centers[3 * index], centers[3 * index + 1], centers[3 * index + 2]);
    const x = isFibre ? from.x : from.x + distance * random.between(-1, 1);
    const y = from.y + distance * random.between(-1, 1);
    const z = from.z + distance * random.between(-1, 1);
    packing.grid.place(index, x, y, z);
    // Round particles use the flat arrays alone: a large cell's objects miss the cache.
    this.fromRotation =
      packing.isRound[index] === 1 ? undefined : this.proposeRotation(index, distance);
    return packing.admits(index);
  }

  /** Returns the rotation that the particle had, if it may rotate. */
  private proposeRotation(index: number, distance: number): Quaternion | undefined {
    const { random, spin } = this;
    const { hull, orientation } = this.packing.particles[index];
    const mayRotate =
      typeof orientation === 'string' ? orientation !== 'aligned' : this.freesTensors;
    if (!mayRotate) {
      return undefined;
    }
    const { rotation } = hull;
    spin.set(random.between(-1, 1), random.between(-1, 1), random.between(-1, 1));
    hull.rotate(restrictRotation(spin.scale(distance / hull.circumradius), orientation));
    return rotation;
  }

  /** Accepts the last proposal, or rejects and undoes it. */
  settle(index: number, isAccepted: boolean): void {
    this.tried++;
    if (isAccepted) {
      this.accepted++;
      return;
    }
    this.packing.grid.place(index, this.from.x, this.from.y, this.from.z);
    if (this.fromRotation !== undefined) {
      this.packing.hulls[index].rotation = this.fromRotation;
    }
  }

  tune(): void {
    if (this.tried >= TUNING_MOVES) {
      // The added 1 keeps a round without accepted moves from making the step 0.
      const factor = Math.sqrt((this.accepted + 1) / (WANTED_ACCEPTANCE * this.tried + 1));
      this.step = clamp(this.step * factor, MIN_STEP, this.largestStep);
      this.tried = 0;
      this.accepted = 0;
    }
  }
}

/** Hard-particle Metropolis sweeps. The second half has a fixed step, for detailed balance. */
export function equilibrate(packing: Packing, sweeps: number, random: Random): void {
  const moves = new TrialMoves(packing, random);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let index = 0; index < packing.particles.length; index++) {
      moves.settle(index, moves.propose(index));
      if (2 * sweep < sweeps) {
        moves.tune();
      }
    }
  }
}
