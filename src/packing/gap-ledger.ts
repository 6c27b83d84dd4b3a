import type { CoatingRule } from '../geometry/cell.js';
import type { Layout } from '../geometry/layout.js';
import { matrixVolume } from './measures.js';

interface Entry {
  index: number;
  gap: number;
  partner: number;
  coating: number;
}

/** Each particle's nearest neighbour, gap and coating, kept up to date as particles move. */
export class GapLedger {
  readonly gaps: Float64Array;
  private readonly partners: Int32Array;
  private readonly coatings: Float64Array;
  private readonly matrix: number;
  /** What the last update overwrote, oldest first. */
  private overwritten: Entry[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly rule: CoatingRule,
  ) {
    const { hulls, size } = layout;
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

  /** Takes in that one particle has moved. */
  update(moved: number): void {
    const { gaps, partners, layout } = this;
    this.overwritten = [];
    let widest = 0;
    for (let index = 0; index < gaps.length; index++) {
      if (index === moved || partners[index] === moved) {
        this.search(index);
      } else {
        widest = Math.max(widest, gaps[index]);
      }
    }
    const { count, indices } = layout.near(moved, widest);
    for (let place = 0; place < count; place++) {
      const other = indices[place];
      // Nothing is nearer to the moved particle than its own nearest neighbour.
      if (gaps[other] > gaps[moved]) {
        const gap = layout.gapTo(moved, place, gaps[other]);
        if (gap < gaps[other]) {
          this.record(other, gap, moved);
        }
      }
    }
  }

  /** Takes the last update back. */
  undo(): void {
    for (const { index, gap, partner, coating } of this.overwritten.reverse()) {
      this.gaps[index] = gap;
      this.partners[index] = partner;
      this.coatings[index] = coating;
    }
    this.overwritten = [];
  }

  private search(index: number): void {
    const gap = this.layout.nearestGap(index, 1.5 * this.gaps[index]);
    this.record(index, gap, this.layout.nearest);
  }

  private record(index: number, gap: number, partner: number): void {
    const { gaps, partners, coatings } = this;
    this.overwritten.push({
      index,
      gap: gaps[index],
      partner: partners[index],
      coating: coatings[index],
    });
    gaps[index] = gap;
    partners[index] = partner;
    coatings[index] = this.layout.hulls[index].coatingVolume(gap / 2, this.rule);
  }
}
