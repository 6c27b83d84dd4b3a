import type { Vec3 } from '../../../math/vectors.js';
import type { Body } from './body.js';

/** One periodic copy of a body. */
export interface BodyImage {
  body: Body;
  centre: Vec3;
}

const BINS_PER_BODY = 40;

/** Finds the periodic copies of bodies whose bounding boxes come within `reach` of a point. */
export class ImageGrid {
  private readonly counts: number[];
  private readonly bins: BodyImage[][];

  constructor(
    private readonly sides: Vec3,
    bodies: readonly Body[],
    private readonly reach: number,
  ) {
    const width = Math.cbrt((sides[0] * sides[1] * sides[2]) / (BINS_PER_BODY * bodies.length + 1));
    this.counts = sides.map((side) => Math.ceil(side / Math.max(width, reach / 2)));
    this.bins = Array.from({ length: this.counts[0] * this.counts[1] * this.counts[2] }, () => []);
    for (const body of bodies) {
      for (const x of this.centresAlong(body, 0)) {
        for (const y of this.centresAlong(body, 1)) {
          for (const z of this.centresAlong(body, 2)) {
            this.insert({ body, centre: [x, y, z] });
          }
        }
      }
    }
  }

  near(x: number, y: number, z: number): readonly BodyImage[] {
    return this.bins[this.indexOf(this.binOf(x, 0), this.binOf(y, 1), this.binOf(z, 2))];
  }

  private centresAlong({ centre, halfExtents }: Body, axis: number): number[] {
    const side = this.sides[axis];
    const extent = halfExtents[axis] + this.reach;
    if (extent === Infinity) {
      return [0];
    }
    const first = Math.ceil((-extent - centre[axis]) / side);
    const last = Math.floor((side + extent - centre[axis]) / side);
    return Array.from(
      { length: last - first + 1 },
      (_, step) => centre[axis] + (first + step) * side,
    );
  }

  private insert(image: BodyImage): void {
    const binsAt = (sign: number) =>
      image.centre.map((middle, axis) =>
        this.binOf(middle + sign * (image.body.halfExtents[axis] + this.reach), axis),
      );
    const [low, high] = [binsAt(-1), binsAt(1)];
    for (let k = low[2]; k <= high[2]; k++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let i = low[0]; i <= high[0]; i++) {
          this.bins[this.indexOf(i, j, k)].push(image);
        }
      }
    }
  }

  private binOf(position: number, axis: number): number {
    const bin = Math.floor((position / this.sides[axis]) * this.counts[axis]);
    return Math.max(0, Math.min(this.counts[axis] - 1, bin));
  }

  private indexOf(i: number, j: number, k: number): number {
    return i + this.counts[0] * (j + this.counts[1] * k);
  }
}
