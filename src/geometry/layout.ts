import { Point } from '../math/point.js';
import { product, type Vec3 } from '../math/vectors.js';
import type { Found } from './found.js';
import { type Hull, hullGap } from './hull.js';
import { NeighbourGrid } from './neighbours.js';

/** Hulls in a periodic box, with the surface distances between them. */
export class Layout {
  readonly grid: NeighbourGrid;
  /** Flat copies of the hulls' `core`, `reach` and `isRound`: balls and fibres need nothing else. */
  readonly cores: Float64Array;
  readonly reaches: Float64Array;
  readonly isRound: Uint8Array;
  readonly hasFibres: boolean;
  /** The particle that the last `nearestGap` found. */
  nearest = 0;
  private readonly offset = new Point();
  private readonly firstMargin: number;

  constructor(
    readonly size: Vec3,
    readonly hulls: Hull[],
  ) {
    this.cores = Float64Array.from(hulls, (hull) => hull.core);
    this.reaches = Float64Array.from(hulls, (hull) => hull.reach);
    this.isRound = Uint8Array.from(hulls, (hull) => (hull.isRound ? 1 : 0));
    const isFibre = hulls.map((hull) => hull.isFibre);
    this.hasFibres = isFibre.includes(true);
    this.grid = new NeighbourGrid(size, this.reaches, isFibre);
    this.firstMargin = 0.1 * Math.min(...size, Math.cbrt(product(size) / hulls.length));
  }

  /** The least half-width of any hull. */
  thinnest(): number {
    return this.cores.reduce((least, core) => Math.min(least, core), Infinity);
  }

  /** The images that may lie within `margin` of a particle, until the next search. */
  near(index: number, margin: number): Found {
    this.grid.gather(index, margin);
    return this.grid.found;
  }

  /** The distance to the image at `place` in the last search: exact if below `cutoff`. */
  gapTo(index: number, place: number, cutoff: number): number {
    const { indices, offsets } = this.grid.found;
    const other = indices[place];
    const offset = this.offset.set(
      offsets[3 * place],
      offsets[3 * place + 1],
      offsets[3 * place + 2],
    );
    const ballGap = offset.length() - (this.reaches[index] + this.reaches[other]);
    if (ballGap >= cutoff || (this.isRound[index] === 1 && this.isRound[other] === 1)) {
      return ballGap;
    }
    return hullGap(this.hulls[index], this.hulls[other], offset, cutoff);
  }

  /** Whether a particle is at least `gap`, which is above 0, from all placed particles. */
  isClear(index: number, gap: number): boolean {
    return this.isCoreClear(index, gap) && this.isHullClear(index, gap);
  }

  /** The cheap half of `isClear`, which needs no rotation: it tests the balls inside the hulls. */
  isCoreClear(index: number, gap: number): boolean {
    return this.grid.gather(index, gap, this.cores);
  }

  /** The other half. It goes through what `isCoreClear` found. */
  isHullClear(index: number, gap: number): boolean {
    const { count } = this.grid.found;
    for (let place = 0; place < count; place++) {
      if (this.gapTo(index, place, gap) < gap) {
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
      for (let place = 0; place < count && least > 0; place++) {
        const gap = this.gapTo(index, place, least);
        if (gap < least) {
          least = gap;
          this.nearest = indices[place];
        }
      }
      if (least < margin) {
        return least;
      }
    }
  }
}
