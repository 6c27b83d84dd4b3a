import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { product, type Vec3 } from '#numerics/math/vectors';
import { type Cell, normalizeCell } from './cell.js';
import { Hull, hullGap } from './hull.js';
import { NeighbourGrid, type NeighbourList } from './neighbour-grid.js';

/** Hulls in a periodic box, with the surface distances between them. */
export class PlacedHulls {
  readonly grid: NeighbourGrid;
  /** Flat copies of the hulls' fields: balls and fibres need nothing else. */
  readonly inradii: Float64Array;
  readonly circumradii: Float64Array;
  readonly isRound: Uint8Array;
  readonly hasFibres: boolean;
  /** The particle that the last `nearestGap` found. */
  nearest = 0;
  private readonly offset = new MutableVec3();
  private readonly firstMargin: number;

  constructor(
    readonly size: Vec3,
    readonly hulls: Hull[],
  ) {
    this.inradii = Float64Array.from(hulls, (hull) => hull.inradius);
    this.circumradii = Float64Array.from(hulls, (hull) => hull.circumradius);
    this.isRound = Uint8Array.from(hulls, (hull) => (hull.isRound ? 1 : 0));
    const isFibre = hulls.map((hull) => hull.isFibre);
    this.hasFibres = isFibre.includes(true);
    this.grid = new NeighbourGrid(size, this.circumradii, isFibre);
    this.firstMargin = 0.1 * Math.min(...size, Math.cbrt(product(size) / hulls.length));
  }

  placeAll(centers: Vec3[]): this {
    centers.forEach((center, index) => {
      this.grid.place(index, ...center);
    });
    return this;
  }

  minInradius(): number {
    return this.inradii.reduce((least, radius) => Math.min(least, radius), Infinity);
  }

  /** The images that may lie within `margin` of a particle, until the next search. */
  near(index: number, margin: number): NeighbourList {
    this.grid.gather(index, margin);
    return this.grid.found;
  }

  /** The distance to the image at `entry` of the last search: exact if below `cutoff`. */
  gapTo(index: number, entry: number, cutoff: number): number {
    const { indices, offsets } = this.grid.found;
    const other = indices[entry];
    const offset = this.offset.fromArray(offsets, entry);
    const ballGap = offset.length() - (this.circumradii[index] + this.circumradii[other]);
    if (ballGap >= cutoff || (this.isRound[index] === 1 && this.isRound[other] === 1)) {
      return ballGap;
    }
    return hullGap(this.hulls[index], this.hulls[other], offset, cutoff);
  }

  /** Whether a particle is at least `gap`, which is above 0, from all placed particles. */
  isClear(index: number, gap: number): boolean {
    return this.isCoreClear(index, gap) && this.isHullClear(index, gap);
  }

  /** The cheap half of `isClear`, which needs no rotation: it tests the inscribed balls. */
  isCoreClear(index: number, gap: number): boolean {
    return this.grid.gather(index, gap, this.inradii);
  }

  /** The other half. It goes through what `isCoreClear` found. */
  isHullClear(index: number, gap: number): boolean {
    const { count } = this.grid.found;
    for (let entry = 0; entry < count; entry++) {
      if (this.gapTo(index, entry, gap) < gap) {
        return false;
      }
    }
    return true;
  }

  /** The distance to the nearest image of any particle, its own included; 0 or less on overlap. */
  nearestGap(index: number, guess = 0): number {
    for (let margin = Math.max(guess, this.firstMargin); ; margin *= 2) {
      const { count, indices } = this.near(index, margin);
      let least = margin;
      for (let entry = 0; entry < count && least > 0; entry++) {
        const gap = this.gapTo(index, entry, least);
        if (gap < least) {
          least = gap;
          this.nearest = indices[entry];
        }
      }
      if (least < margin) {
        return least;
      }
    }
  }
}

/** The cell's hulls, with its shortest edge as the unit of length. */
export function placeHulls(cell: Cell): PlacedHulls {
  const { size, particles } = normalizeCell(cell);
  const hulls = particles.map((particle) => new Hull(particle, size, particle.rotation));
  return new PlacedHulls(size, hulls).placeAll(particles.map(({ center }) => center));
}
