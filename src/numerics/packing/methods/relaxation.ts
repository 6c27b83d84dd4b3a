// Overlap relaxation: close particles repel as harmonic springs, whose energy is minimized.

import { Contact } from '#numerics/geometry/distance/convex-body';
import { separation } from '#numerics/geometry/distance/separation';
import { NeighbourList } from '#numerics/geometry/neighbour-grid';
import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { fitTensor, restrictRotation } from '../recipe/orientation.js';
import { boundaryViolation } from '../state/boundary.js';
import type { Packing } from '../state/packing.js';
import { slotExcess } from '../state/unplaced.js';

/** Steps without momentum, in which each of a pair gives way by half. Loose cells need no more. */
const PLAIN_STEPS = 100;
const PLAIN_MARGIN = 1e-5;
/** The margin beyond the least gap, over the least inradius: its range, and how it narrows. */
const MAX_MARGIN = 0.2;
const MIN_MARGIN = 1e-3;
const NARROWING = 0.7;
/** The largest rotation in one step, in radians. */
const MAX_ANGLE = 0.3;
/** How far rotations may carry a family from its orientation tensor. */
const TENSOR_DRIFT = 0.002;

/** The skin of the Verlet list, over a particle's inradius. */
const SKIN = 0.3;
/** A particle's radius of gyration, over its circumradius. */
const GYRATION = 0.5;
/** Cylinders slide apart where they overlap by more than this share of their inradius. */
const DEEP = 0.02;

/** A descent ends if `window` steps leave more than `share` of the energy, or after `maxSteps`. */
interface StallRule {
  window: number;
  share: number;
  maxSteps: number;
}

const WHILE_NARROWING: StallRule = { window: 20, share: 0.8, maxSteps: 1000 };
const UNTIL_JAMMED: StallRule = { window: 300, share: 0.97, maxSteps: 30_000 };
const HASTY: StallRule = { window: 50, share: 0.7, maxSteps: 1000 };

export interface RelaxOptions {
  /** False on a lattice, where particles may only rotate. */
  mayShift: boolean;
  /** Whether to move particles no further than they must go, which leaves them in contact. */
  barely: boolean;
  /** Whether to take slow progress for a jam. */
  isHasty?: boolean;
}

/**
 * Shifts and rotates all overlapping particles at once, until every least gap holds. Returns 0 on
 * success, and else the root-mean-square overlap.
 *
 * The forces aim at a margin beyond the least gap, which narrows whenever they stall, as the outer
 * diameter of Jodrey and Tory (1985) does. So the particles end about as far apart as there is room
 * for. Monte Carlo moves would need thousands of sweeps to open chains of touching particles.
 */
export function relax(packing: Packing, { mayShift, barely, isHasty }: RelaxOptions): number {
  const contacts = new Contacts(packing);
  const motion = new Motion(packing, contacts, mayShift);
  const minInradius = packing.minInradius();
  let isApart = barely && stepPlainly(contacts, motion);
  if (!barely) {
    for (let share = MAX_MARGIN; !isApart && share > MIN_MARGIN; share *= NARROWING) {
      isApart = minimize(contacts, motion, share * minInradius, WHILE_NARROWING);
    }
  }
  isApart ||= minimize(contacts, motion, MIN_MARGIN * minInradius, isHasty ? HASTY : UNTIL_JAMMED);
  contacts.commit();
  return isApart ? 0 : Math.sqrt(contacts.energy / contacts.count);
}

function stepPlainly(contacts: Contacts, motion: Motion): boolean {
  for (let step = 0; step < PLAIN_STEPS; step++) {
    contacts.evaluate(PLAIN_MARGIN);
    if (contacts.worst <= PLAIN_MARGIN) {
      return true;
    }
    motion.advance(true);
  }
  return false;
}

/**
 * Gradient descent on the squared overlaps, with Nesterov's momentum and adaptive restart
 * (O'Donoghue and Candès 2015). Returns whether the least gaps hold.
 */
function minimize(contacts: Contacts, motion: Motion, margin: number, stall: StallRule): boolean {
  let leastEnergy = Infinity;
  let earlierEnergy = Infinity;
  for (let step = 0; ; step++) {
    contacts.evaluate(margin);
    if (contacts.worst <= margin) {
      return true;
    }
    leastEnergy = Math.min(leastEnergy, contacts.energy);
    if (step % stall.window === 0) {
      if (leastEnergy > stall.share * earlierEnergy || step >= stall.maxSteps) {
        return false;
      }
      earlierEnergy = leastEnergy;
    }
    motion.advance(false);
  }
}

/** The descent's steps. `velocities` and `spins` hold each particle's last, three numbers each. */
class Motion {
  private readonly velocities: Float64Array;
  private readonly spins: Float64Array;
  private readonly rotating: number[];
  private readonly graded: number[];
  private readonly spin = new MutableVec3();
  private stepsDownhill = 0;

  constructor(
    private readonly packing: Packing,
    private readonly contacts: Contacts,
    private readonly mayShift: boolean,
  ) {
    const { particles } = packing;
    this.velocities = new Float64Array(3 * particles.length);
    this.spins = new Float64Array(3 * particles.length);
    this.rotating = [...particles.keys()].filter(
      (index) => !particles[index].hull.isRound && particles[index].orientation !== 'aligned',
    );
    this.graded = [...particles.keys()].filter((index) => particles[index].slot !== undefined);
  }

  advance(isPlain: boolean): void {
    this.stepsDownhill = isPlain || this.power() < 0 ? 0 : this.stepsDownhill + 1;
    const momentum = this.stepsDownhill / (this.stepsDownhill + 3);
    if (this.mayShift) {
      this.shiftAll(momentum, isPlain);
      this.keepSlots();
    }
    for (const index of this.rotating) {
      this.rotateOne(index, momentum, isPlain);
    }
    this.keepTensors();
  }

  /** A particle's step per unit force: less if many contacts hold it. */
  private mobility(index: number, isPlain: boolean): number {
    const stiffness = this.contacts.stiffness[index];
    return isPlain ? 1 / Math.max(2, stiffness / 2) : 1 / Math.max(4, 0.75 * stiffness);
  }

  /** Force times velocity: negative when the momentum leads uphill. */
  private power(): number {
    const { forces, torques } = this.contacts;
    let power = 0;
    for (let dof = 0; dof < forces.length; dof++) {
      power += forces[dof] * this.velocities[dof] + torques[dof] * this.spins[dof];
    }
    return power;
  }

  private shiftAll(momentum: number, isPlain: boolean): void {
    const { forces, shifts } = this.contacts;
    const { velocities } = this;
    for (let index = 0; index < this.packing.particles.length; index++) {
      const mobility = this.mobility(index, isPlain);
      for (let dof = 3 * index; dof < 3 * index + 3; dof++) {
        velocities[dof] = momentum * velocities[dof] + mobility * forces[dof];
        shifts[dof] += velocities[dof];
      }
    }
  }

  private rotateOne(index: number, momentum: number, isPlain: boolean): void {
    const { torques, inertia, angles } = this.contacts;
    const { hull, orientation } = this.packing.particles[index];
    const { spins, spin } = this;
    const mobility = this.mobility(index, isPlain) / inertia[index];
    spin.set(
      momentum * spins[3 * index] + mobility * torques[3 * index],
      momentum * spins[3 * index + 1] + mobility * torques[3 * index + 1],
      momentum * spins[3 * index + 2] + mobility * torques[3 * index + 2],
    );
    const angle = restrictRotation(spin, orientation).length();
    spin.scale(MAX_ANGLE / Math.max(angle, MAX_ANGLE));
    spins[3 * index] = spin.x;
    spins[3 * index + 1] = spin.y;
    spins[3 * index + 2] = spin.z;
    hull.rotate(spin);
    angles[index] += angle;
  }

  private keepSlots(): void {
    const { particles, size } = this.packing;
    for (const index of this.graded) {
      const { slot } = particles[index];
      if (slot !== undefined) {
        const excess = slotExcess(slot, this.contacts.coordinate(index, slot.axis), size);
        this.contacts.shifts[3 * index + slot.axis] -= excess;
        this.velocities[3 * index + slot.axis] -= excess;
      }
    }
  }

  private keepTensors(): void {
    const { particles, recipe } = this.packing;
    recipe.families.forEach(({ orientation }, family) => {
      if (typeof orientation === 'string') {
        return;
      }
      const indices = [...particles.keys()].filter((index) => particles[index].family === family);
      const hulls = indices.map((index) => particles[index].hull);
      fitTensor(hulls, orientation.tensor, TENSOR_DRIFT, (entry, spin) => {
        addTo(this.spins, indices[entry], 1, spin);
        this.contacts.angles[indices[entry]] += spin.length();
      });
    });
  }
}

/**
 * The forces between particles that are too close. Each equals the overlap: what the pair lacks of
 * the gap aimed at. Close pairs are kept in a Verlet list, rebuilt once a particle leaves its skin.
 */
class Contacts {
  /** Three numbers a particle: its shift since the list was built, its force and its torque. */
  readonly shifts: Float64Array;
  readonly forces: Float64Array;
  readonly torques: Float64Array;
  /** For each particle: the angle rotated since the list was built, and how stiffly it is held. */
  readonly angles: Float64Array;
  readonly stiffness: Float64Array;
  readonly inertia: Float64Array;
  /** Over all overlaps: their number, their sum of squares, and the largest. */
  count = 0;
  energy = 0;
  worst = 0;
  /** The partners of particle i are `pairs` from `starts[i]` up to `starts[i + 1]`. */
  private readonly pairs = new NeighbourList();
  private readonly starts: Int32Array;
  private listedMargin = -Infinity;
  private readonly skins: Float64Array;
  private readonly contact = new Contact();
  private readonly offset = new MutableVec3();
  private readonly moment = new MutableVec3();
  private readonly slide = new MutableVec3();

  constructor(private readonly packing: Packing) {
    const { hulls } = packing;
    this.shifts = new Float64Array(3 * hulls.length);
    this.forces = new Float64Array(3 * hulls.length);
    this.torques = new Float64Array(3 * hulls.length);
    this.angles = new Float64Array(hulls.length);
    this.stiffness = new Float64Array(hulls.length);
    this.inertia = packing.circumradii.map((radius) => (GYRATION * radius) ** 2);
    this.starts = new Int32Array(hulls.length + 1);
    this.skins = packing.inradii.map((inradius) => SKIN * inradius);
  }

  /** Sums the forces that aim at `margin` beyond the least gaps. */
  evaluate(margin: number): void {
    if (margin > this.listedMargin || this.isStale()) {
      this.commit();
      this.listPairs(margin);
    }
    this.forces.fill(0);
    this.torques.fill(0);
    this.stiffness.fill(0);
    this.count = 0;
    this.energy = 0;
    this.worst = 0;
    const { gap, recipe } = this.packing;
    for (let index = 0; index < this.angles.length; index++) {
      this.pushPartners(index, gap + margin);
      if (recipe.boundaryGap) {
        this.pushOffBoundary(index, recipe.boundaryGap + margin);
      }
    }
  }

  /** Moves the packing's particles by their shifts. */
  commit(): void {
    for (let index = 0; index < this.angles.length; index++) {
      const x = this.coordinate(index, 0);
      const y = this.coordinate(index, 1);
      const z = this.coordinate(index, 2);
      this.packing.grid.place(index, x, y, z);
    }
    this.shifts.fill(0);
    this.angles.fill(0);
  }

  coordinate(index: number, axis: number): number {
    return this.packing.grid.centers[3 * index + axis] + this.shifts[3 * index + axis];
  }

  private isStale(): boolean {
    const { shifts, angles, skins } = this;
    const { circumradii } = this.packing;
    for (let index = 0; index < angles.length; index++) {
      const shift = this.offset.fromArray(shifts, index).length();
      if (shift + angles[index] * circumradii[index] > skins[index]) {
        return true;
      }
    }
    return false;
  }

  private listPairs(margin: number): void {
    const { packing, pairs, skins } = this;
    this.listedMargin = margin;
    pairs.count = 0;
    for (let index = 0; index < skins.length; index++) {
      const range = packing.gap + margin + skins[index];
      const { count, indices, offsets } = packing.near(index, range + skins[index]);
      for (let entry = 0; entry < count; entry++) {
        const other = indices[entry];
        // The partner with the wider skin lists the pair, since its search is sure to find it.
        const isOwn = skins[other] === skins[index] ? other >= index : skins[other] < skins[index];
        const cutoff = range + skins[other];
        if (isOwn && packing.gapTo(index, entry, cutoff) < cutoff) {
          pairs.add(other, offsets[3 * entry], offsets[3 * entry + 1], offsets[3 * entry + 2]);
        }
      }
      this.starts[index + 1] = pairs.count;
    }
  }

  private pushPartners(index: number, aim: number): void {
    const { shifts, offset } = this;
    const { indices, offsets } = this.pairs;
    const { circumradii, isRound, hulls, hasFibres } = this.packing;
    for (let pair = this.starts[index]; pair < this.starts[index + 1]; pair++) {
      const other = indices[pair];
      const isFlat = hasFibres && (hulls[index].isFibre || hulls[other].isFibre);
      const dx = isFlat ? 0 : offsets[3 * pair] + shifts[3 * other] - shifts[3 * index];
      const dy = offsets[3 * pair + 1] + shifts[3 * other + 1] - shifts[3 * index + 1];
      const dz = offsets[3 * pair + 2] + shifts[3 * other + 2] - shifts[3 * index + 2];
      const range = circumradii[index] + circumradii[other] + aim;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared >= range * range) {
        continue;
      }
      offset.set(dx, dy, dz);
      if (isRound[index] === 1 && isRound[other] === 1) {
        this.pushApart(index, other, range - Math.sqrt(squared), offset.normalize());
      } else {
        this.pushBodies(index, other, aim);
      }
    }
  }

  private pushBodies(index: number, other: number, aim: number): void {
    const { hulls } = this.packing;
    const { contact, offset } = this;
    for (const first of hulls[index].bodiesFacing(hulls[other])) {
      for (const second of hulls[other].bodiesFacing(hulls[index])) {
        const overlap = aim - separation(first, second, offset, aim, contact);
        if (overlap > 0) {
          this.pushApart(index, other, overlap, contact.normal);
          this.addTorque(index, -overlap);
          contact.point.addScaled(-1, offset);
          this.addTorque(other, overlap);
          if (first.isCylinder && second.isCylinder) {
            const tolerated = DEEP * Math.min(first.inradius, second.inradius);
            this.slideApart(index, other, overlap - tolerated);
          }
        }
      }
    }
  }

  private pushOffBoundary(index: number, aim: number): void {
    const { hulls, size } = this.packing;
    const [x, y, z] = [0, 1, 2].map((axis) => this.coordinate(index, axis));
    const overlap = boundaryViolation(hulls[index], [x, y, z], size, aim, this.offset);
    if (overlap > 0) {
      addTo(this.forces, index, 1, this.offset);
      this.stiffness[index]++;
      this.tally(overlap);
    }
  }

  private pushApart(index: number, other: number, overlap: number, normal: MutableVec3): void {
    addTo(this.forces, index, -overlap, normal);
    addTo(this.forces, other, overlap, normal);
    this.stiffness[index]++;
    this.stiffness[other]++;
    this.tally(overlap);
  }

  /**
   * Straight sides that cross push only across both axes. Rods in a plane would stack up and jam
   * early, so a deep overlap also drives their centres apart.
   */
  private slideApart(index: number, other: number, excess: number): void {
    if (excess > 0) {
      const direction = this.slide.copy(this.offset).normalize();
      addTo(this.forces, index, -excess, direction);
      addTo(this.forces, other, excess, direction);
    }
  }

  private addTorque(index: number, force: number): void {
    const moment = this.moment.setCross(this.contact.point, this.contact.normal);
    addTo(this.torques, index, force, moment);
    this.stiffness[index] += moment.dot(moment) / this.inertia[index];
  }

  private tally(overlap: number): void {
    this.count++;
    this.energy += overlap * overlap;
    this.worst = Math.max(this.worst, overlap);
  }
}

function addTo(vectors: Float64Array, index: number, factor: number, vector: MutableVec3): void {
  vectors[3 * index] += factor * vector.x;
  vectors[3 * index + 1] += factor * vector.y;
  vectors[3 * index + 2] += factor * vector.z;
}
