import { Point } from '../math/point.js';
import { addTo, Contacts } from './contacts.js';
import { strayOf } from './grains.js';
import { fitTensor, restrictTurn } from './orientation.js';
import type { Packing } from './packing.js';

/** Loose cells are done within these steps, in which a pair's members each give way by half. */
const PLAIN_STEPS = 100;
const PLAIN_MARGIN = 1e-5;
/** The margin beyond the least gap, over the least half-width: its range, and how it narrows. */
const WIDEST_MARGIN = 0.2;
const LEAST_MARGIN = 1e-3;
const NARROWING = 0.7;
/** The largest turn in one step, in radians. */
const LARGEST_TURN = 0.3;
/** How far turning may carry a family from its orientation tensor. */
const TENSOR_DRIFT = 0.002;

/** A descent ends if `window` steps leave more than `share` of the energy, or after `mostSteps`. */
interface Patience {
  window: number;
  share: number;
  mostSteps: number;
}

const WHILE_NARROWING: Patience = { window: 20, share: 0.8, mostSteps: 1000 };
const UNTIL_JAMMED: Patience = { window: 300, share: 0.97, mostSteps: 30_000 };
const HASTY: Patience = { window: 50, share: 0.7, mostSteps: 1000 };

export interface RelaxOptions {
  /** False on a lattice, where particles may only turn. */
  mayShift: boolean;
  /** Whether to move particles no further than they must go, which leaves them in contact. */
  barely: boolean;
  /** Whether to take slow progress for a jam. */
  isHasty?: boolean;
}

/**
 * Pushes and turns overlapping particles apart, all at once, until every least gap holds. Returns 0
 * on success, and else the typical overlap.
 *
 * The pushes aim at a margin beyond the least gap, which narrows whenever they stall, as the outer
 * diameter of Jodrey and Tory (1985) does. So the particles end about as far apart as there is room
 * for. Monte Carlo moves would need thousands of sweeps to open chains of touching particles.
 */
export function relax(packing: Packing, { mayShift, barely, isHasty }: RelaxOptions): number {
  const contacts = new Contacts(packing);
  const motion = new Motion(packing, contacts, mayShift);
  const thinnest = packing.thinnest();
  let isApart = barely && stepPlainly(contacts, motion);
  for (
    let share = WIDEST_MARGIN;
    !(isApart || barely) && share > LEAST_MARGIN;
    share *= NARROWING
  ) {
    isApart = descend(contacts, motion, share * thinnest, WHILE_NARROWING);
  }
  isApart ||= descend(contacts, motion, LEAST_MARGIN * thinnest, isHasty ? HASTY : UNTIL_JAMMED);
  contacts.commit();
  return isApart ? 0 : Math.sqrt(contacts.energy / contacts.count);
}

function stepPlainly(contacts: Contacts, motion: Motion): boolean {
  for (let step = 0; step < PLAIN_STEPS; step++) {
    contacts.load(PLAIN_MARGIN);
    if (contacts.worst <= PLAIN_MARGIN) {
      return true;
    }
    motion.advance(true);
  }
  return false;
}

/**
 * Gradient descent on the squared shortfalls, with Nesterov's momentum, which is dropped whenever
 * it leads uphill (O'Donoghue and Candès 2015). Returns whether the least gaps hold.
 */
function descend(contacts: Contacts, motion: Motion, margin: number, patience: Patience): boolean {
  let leastEnergy = Infinity;
  let earlierEnergy = Infinity;
  for (let step = 0; ; step++) {
    contacts.load(margin);
    if (contacts.worst <= margin) {
      return true;
    }
    leastEnergy = Math.min(leastEnergy, contacts.energy);
    if (step % patience.window === 0) {
      if (leastEnergy > patience.share * earlierEnergy || step >= patience.mostSteps) {
        return false;
      }
      earlierEnergy = leastEnergy;
    }
    motion.advance(false);
  }
}

/** Each particle's last shift and turn, three numbers each. */
class Motion {
  private readonly velocities: Float64Array;
  private readonly spins: Float64Array;
  private readonly turning: number[];
  private readonly graded: number[];
  private readonly turn = new Point();
  private stepsDownhill = 0;

  constructor(
    private readonly packing: Packing,
    private readonly contacts: Contacts,
    private readonly mayShift: boolean,
  ) {
    const { grains } = packing;
    this.velocities = new Float64Array(3 * grains.length);
    this.spins = new Float64Array(3 * grains.length);
    this.turning = [...grains.keys()].filter(
      (index) => !grains[index].hull.isRound && grains[index].orientation !== 'aligned',
    );
    this.graded = [...grains.keys()].filter((index) => grains[index].station !== undefined);
  }

  advance(isPlain: boolean): void {
    this.stepsDownhill = isPlain || this.power() < 0 ? 0 : this.stepsDownhill + 1;
    const momentum = this.stepsDownhill / (this.stepsDownhill + 3);
    if (this.mayShift) {
      this.shiftAll(momentum, isPlain);
      this.keepStations();
    }
    for (const index of this.turning) {
      this.turnOne(index, momentum, isPlain);
    }
    this.keepTensors();
  }

  /** The share of its load by which a particle moves: less if many contacts hold it. */
  private mobility(index: number, isPlain: boolean): number {
    const stiffness = this.contacts.stiffness[index];
    return isPlain ? 1 / Math.max(2, stiffness / 2) : 1 / Math.max(4, 0.75 * stiffness);
  }

  private power(): number {
    const { forces, torques } = this.contacts;
    let power = 0;
    for (let slot = 0; slot < forces.length; slot++) {
      power += forces[slot] * this.velocities[slot] + torques[slot] * this.spins[slot];
    }
    return power;
  }

  private shiftAll(momentum: number, isPlain: boolean): void {
    const { forces, shifts } = this.contacts;
    const { velocities } = this;
    for (let index = 0; index < this.packing.grains.length; index++) {
      const mobility = this.mobility(index, isPlain);
      for (let slot = 3 * index; slot < 3 * index + 3; slot++) {
        velocities[slot] = momentum * velocities[slot] + mobility * forces[slot];
        shifts[slot] += velocities[slot];
      }
    }
  }

  private turnOne(index: number, momentum: number, isPlain: boolean): void {
    const { torques, inertia, turns } = this.contacts;
    const { hull, orientation } = this.packing.grains[index];
    const { spins, turn } = this;
    const mobility = this.mobility(index, isPlain) / inertia[index];
    turn.set(
      momentum * spins[3 * index] + mobility * torques[3 * index],
      momentum * spins[3 * index + 1] + mobility * torques[3 * index + 1],
      momentum * spins[3 * index + 2] + mobility * torques[3 * index + 2],
    );
    const angle = restrictTurn(turn, orientation).length();
    turn.setScaled(LARGEST_TURN / Math.max(angle, LARGEST_TURN), turn);
    spins[3 * index] = turn.x;
    spins[3 * index + 1] = turn.y;
    spins[3 * index + 2] = turn.z;
    hull.turn(turn);
    turns[index] += angle;
  }

  private keepStations(): void {
    const { grains, size } = this.packing;
    for (const index of this.graded) {
      const { station } = grains[index];
      if (station !== undefined) {
        const stray = strayOf(station, this.contacts.coordinate(index, station.axis), size);
        this.contacts.shifts[3 * index + station.axis] -= stray;
        this.velocities[3 * index + station.axis] -= stray;
      }
    }
  }

  private keepTensors(): void {
    const { grains, recipe } = this.packing;
    recipe.families.forEach(({ orientation }, family) => {
      if (typeof orientation === 'string') {
        return;
      }
      const members = [...grains.keys()].filter((index) => grains[index].family === family);
      const hulls = members.map((index) => grains[index].hull);
      fitTensor(hulls, orientation.tensor, TENSOR_DRIFT, (place, turn) => {
        addTo(this.spins, members[place], 1, turn);
        this.contacts.turns[members[place]] += turn.length();
      });
    });
  }
}
