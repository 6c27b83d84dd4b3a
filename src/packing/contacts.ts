import { Contact } from '../geometry/distance/body.js';
import { separation } from '../geometry/distance/separation.js';
import { Found } from '../geometry/found.js';
import { Point } from '../math/point.js';
import { boundaryShortfall } from './boundary.js';
import type { Packing } from './packing.js';

/** Pairs are listed if they are within this share of their least half-widths of touching. */
const SKIN = 0.3;
/** A particle's radius of gyration, over its reach. */
const GYRATION = 0.5;
/** Cylinders slide apart where they fall short by more than this share of their half-width. */
const DEEP = 0.02;

/**
 * The pushes between particles that are too close: each is as large as the pair's shortfall.
 * Particles move by `shifts` and turn, and the list of close pairs is renewed when it is stale.
 */
export class Contacts {
  /** Three numbers a particle: how far it has moved since the list was made, and its loads. */
  readonly shifts: Float64Array;
  readonly forces: Float64Array;
  readonly torques: Float64Array;
  /** For each particle: the angle turned since the list was made, and how stiffly it is held. */
  readonly turns: Float64Array;
  readonly stiffness: Float64Array;
  readonly inertia: Float64Array;
  /** Over all pushes: their number, their sum of squares, and the largest. */
  count = 0;
  energy = 0;
  worst = 0;
  /** The partners of particle i are `pairs` from `starts[i]` up to `starts[i + 1]`. */
  private readonly pairs = new Found();
  private readonly starts: Int32Array;
  private listedMargin = -Infinity;
  private readonly skins: Float64Array;
  private readonly contact = new Contact();
  private readonly offset = new Point();
  private readonly moment = new Point();
  private readonly slide = new Point();

  constructor(private readonly packing: Packing) {
    const { hulls } = packing;
    this.shifts = new Float64Array(3 * hulls.length);
    this.forces = new Float64Array(3 * hulls.length);
    this.torques = new Float64Array(3 * hulls.length);
    this.turns = new Float64Array(hulls.length);
    this.stiffness = new Float64Array(hulls.length);
    this.inertia = packing.reaches.map((reach) => (GYRATION * reach) ** 2);
    this.starts = new Int32Array(hulls.length + 1);
    this.skins = packing.cores.map((core) => SKIN * core);
  }

  /** Adds up the pushes that aim at `margin` beyond the least gaps. */
  load(margin: number): void {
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
    for (let index = 0; index < this.turns.length; index++) {
      this.loadPartners(index, gap + margin);
      if (recipe.boundaryGap) {
        this.loadBoundary(index, recipe.boundaryGap + margin);
      }
    }
  }

  /** Moves the packing's particles by their shifts. */
  commit(): void {
    const { grid } = this.packing;
    for (let index = 0; index < this.turns.length; index++) {
      grid.place(
        index,
        this.coordinate(index, 0),
        this.coordinate(index, 1),
        this.coordinate(index, 2),
      );
    }
    this.shifts.fill(0);
    this.turns.fill(0);
  }

  coordinate(index: number, axis: number): number {
    return this.packing.grid.centers[3 * index + axis] + this.shifts[3 * index + axis];
  }

  private isStale(): boolean {
    const { shifts, turns, skins } = this;
    const { reaches } = this.packing;
    for (let index = 0; index < turns.length; index++) {
      this.offset.set(shifts[3 * index], shifts[3 * index + 1], shifts[3 * index + 2]);
      if (this.offset.length() + turns[index] * reaches[index] > skins[index]) {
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
      for (let place = 0; place < count; place++) {
        const other = indices[place];
        // The partner with the wider skin lists the pair, since its search is sure to find it.
        const isOwn = skins[other] === skins[index] ? other >= index : skins[other] < skins[index];
        const cutoff = range + skins[other];
        if (isOwn && packing.gapTo(index, place, cutoff) < cutoff) {
          pairs.add(other, offsets[3 * place], offsets[3 * place + 1], offsets[3 * place + 2]);
        }
      }
      this.starts[index + 1] = pairs.count;
    }
  }

  private loadPartners(index: number, aim: number): void {
    const { shifts, offset } = this;
    const { indices, offsets } = this.pairs;
    const { reaches, isRound, hulls, hasFibres } = this.packing;
    for (let pair = this.starts[index]; pair < this.starts[index + 1]; pair++) {
      const other = indices[pair];
      const isFlat = hasFibres && (hulls[index].isFibre || hulls[other].isFibre);
      const dx = isFlat ? 0 : offsets[3 * pair] + shifts[3 * other] - shifts[3 * index];
      const dy = offsets[3 * pair + 1] + shifts[3 * other + 1] - shifts[3 * index + 1];
      const dz = offsets[3 * pair + 2] + shifts[3 * other + 2] - shifts[3 * index + 2];
      const range = reaches[index] + reaches[other] + aim;
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared >= range * range) {
        continue;
      }
      offset.set(dx, dy, dz);
      if (isRound[index] === 1 && isRound[other] === 1) {
        this.pushApart(index, other, range - Math.sqrt(squared), offset.normalize());
      } else {
        this.loadBodies(index, other, aim);
      }
    }
  }

  private loadBodies(index: number, other: number, aim: number): void {
    const { hulls } = this.packing;
    const { contact, offset } = this;
    for (const first of hulls[index].bodiesFacing(hulls[other])) {
      for (const second of hulls[other].bodiesFacing(hulls[index])) {
        const shortfall = aim - separation(first, second, offset, aim, contact);
        if (shortfall > 0) {
          this.pushApart(index, other, shortfall, contact.normal);
          this.twist(index, -shortfall);
          contact.point.addScaled(-1, offset);
          this.twist(other, shortfall);
          if (first.isCylinder && second.isCylinder) {
            this.slideApart(index, other, shortfall - DEEP * Math.min(first.core, second.core));
          }
        }
      }
    }
  }

  private loadBoundary(index: number, aim: number): void {
    const { hulls, size } = this.packing;
    const [x, y, z] = [0, 1, 2].map((axis) => this.coordinate(index, axis));
    const shortfall = boundaryShortfall(hulls[index], [x, y, z], size, aim, this.offset);
    if (shortfall > 0) {
      addTo(this.forces, index, 1, this.offset);
      this.stiffness[index]++;
      this.tally(shortfall);
    }
  }

  private pushApart(index: number, other: number, shortfall: number, normal: Point): void {
    addTo(this.forces, index, -shortfall, normal);
    addTo(this.forces, other, shortfall, normal);
    this.stiffness[index]++;
    this.stiffness[other]++;
    this.tally(shortfall);
  }

  /**
   * Straight sides that cross push only across both axes. Rods in a plane would stack up and jam
   * early, so a deep overlap also drives their centres apart.
   */
  private slideApart(index: number, other: number, excess: number): void {
    if (excess > 0) {
      const direction = this.slide.setScaled(1, this.offset).normalize();
      addTo(this.forces, index, -excess, direction);
      addTo(this.forces, other, excess, direction);
    }
  }

  private twist(index: number, force: number): void {
    const moment = this.moment.setCross(this.contact.point, this.contact.normal);
    addTo(this.torques, index, force, moment);
    this.stiffness[index] += moment.dot(moment) / this.inertia[index];
  }

  private tally(shortfall: number): void {
    this.count++;
    this.energy += shortfall * shortfall;
    this.worst = Math.max(this.worst, shortfall);
  }
}

export function addTo(vectors: Float64Array, index: number, factor: number, vector: Point): void {
  vectors[3 * index] += factor * vector.x;
  vectors[3 * index + 1] += factor * vector.y;
  vectors[3 * index + 2] += factor * vector.z;
}
