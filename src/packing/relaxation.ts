import { Point } from '../math/point.js';
import { addTo, Contacts } from './contacts.js';
import { strayOf } from './grains.js';
import { restrictTurn, stretchTowards } from './orientation.js';
import type { Packing } from './packing.js';

/** Loose cells are done within these steps, in which a pair's members each give way by half. */
const PLAIN_STEPS = 100;
const PLAIN_MARGIN = 1e-5;
/** Later steps aim this share of the least half-width beyond the gap, to arrive sooner. */
const MARGIN = 1e-3;
const MOST_STEPS = 30_000;
/** The particles are jammed if this many steps leave more than this share of the energy. */
const JAM_STEPS = 300;
const JAM_SHARE = 0.97;
/** The largest turn in one step, in radians. */
const LARGEST_TURN = 0.3;

/**
 * Pushes and turns overlapping particles apart, all at once, by gradient descent on the squared
 * overlaps. After `PLAIN_STEPS` it gathers Nesterov's momentum, which is dropped whenever it leads
 * uphill (O'Donoghue and Candès 2015). Returns 0 on success, and else the typical overlap.
 */
export function relax(packing: Packing, { mayShift = true } = {}): number {
  const thinnest = packing.thinnest();
  const contacts = new Contacts(packing, Math.max(PLAIN_MARGIN, MARGIN * thinnest));
  const motion = new Motion(packing, contacts, mayShift);
  let leastEnergy = Infinity;
  let earlierEnergy = Infinity;
  for (let step = 0; ; step++) {
    const isPlain = step < PLAIN_STEPS;
    const margin = isPlain ? PLAIN_MARGIN : MARGIN * thinnest;
    contacts.load(margin);
    if (contacts.worst <= margin) {
      contacts.commit();
      return 0;
    }
    leastEnergy = isPlain ? Infinity : Math.min(leastEnergy, contacts.energy);
    if (step % JAM_STEPS === 0) {
      if (leastEnergy > JAM_SHARE * earlierEnergy || step === MOST_STEPS) {
        contacts.commit();
        return Math.sqrt(contacts.energy / contacts.count);
      }
      earlierEnergy = leastEnergy;
    }
    motion.advance(isPlain);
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
      stretchTowards(hulls, orientation.tensor, (place, turn) => {
        addTo(this.spins, members[place], 1, turn);
        this.contacts.turns[members[place]] += turn.length();
      });
    });
  }
}
