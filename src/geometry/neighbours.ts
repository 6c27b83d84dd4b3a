import type { Vec3 } from '../math/vectors.js';

/** The result of a search, overwritten by the next: particles, and the offsets of their images. */
export class Found {
  count = 0;
  indices = new Int32Array(64);
  /** x, y and z of each image in turn, from the centre of the particle that was asked about. */
  offsets = new Float64Array(3 * 64);

  /** Makes room for one more, and returns its place. */
  append(index: number): number {
    if (this.count === this.indices.length) {
      const { indices, offsets } = this;
      this.indices = new Int32Array(2 * indices.length);
      this.indices.set(indices);
      this.offsets = new Float64Array(2 * offsets.length);
      this.offsets.set(offsets);
    }
    this.indices[this.count] = index;
    return this.count++;
  }
}

/** The bins of the particles of one size class. Each bin heads a linked list. */
interface Bins {
  ofFibres: boolean;
  largestReach: number;
  counts: number[];
  perLength: number[];
  heads: Int32Array;
}

const NONE = -1;
/** The ratio of the largest to the least reach in one size class. */
const CLASS_RATIO = 3;

/**
 * Finds the periodic images whose bounding balls come near a particle's, however long particles
 * are beside the box. Beside a fibre, which has no end along x, offsets along x are 0.
 */
export class NeighbourGrid {
  /** x, y and z of each particle in turn, inside the box. */
  readonly centers: Float64Array;
  private readonly edges: Float64Array;
  private readonly classes: Bins[] = [];
  private readonly classOf: Uint8Array;
  private readonly binOf: Int32Array;
  private readonly next: Int32Array;

  constructor(
    size: Vec3,
    private readonly reaches: Float64Array,
    isFibre: boolean[],
  ) {
    const count = reaches.length;
    this.edges = Float64Array.from(size);
    this.centers = new Float64Array(3 * count);
    this.classOf = new Uint8Array(count);
    this.binOf = new Int32Array(count).fill(NONE);
    this.next = new Int32Array(count);
    for (const members of sizeClasses(reaches, isFibre)) {
      let largestReach = 0;
      for (const index of members) {
        this.classOf[index] = this.classes.length;
        largestReach = Math.max(largestReach, reaches[index]);
      }
      this.classes.push(emptyBins(size, members.length, largestReach, isFibre[members[0]]));
    }
  }

  /** Puts a particle at a place, or its image inside the box, wherever it was before. */
  place(index: number, x: number, y: number, z: number): void {
    const { centers, edges } = this;
    const { counts, perLength, heads } = this.classes[this.classOf[index]];
    centers[3 * index] = wrap(x, edges[0]);
    centers[3 * index + 1] = wrap(y, edges[1]);
    centers[3 * index + 2] = wrap(z, edges[2]);
    let bin = 0;
    for (let axis = 2; axis >= 0; axis--) {
      const slot = Math.floor(centers[3 * index + axis] * perLength[axis]);
      bin = bin * counts[axis] + Math.min(slot, counts[axis] - 1);
    }
    if (bin !== this.binOf[index]) {
      this.remove(index);
      this.next[index] = heads[bin];
      heads[bin] = index;
      this.binOf[index] = bin;
    }
  }

  remove(index: number): void {
    const bin = this.binOf[index];
    if (bin === NONE) {
      return;
    }
    const { heads } = this.classes[this.classOf[index]];
    this.binOf[index] = NONE;
    if (heads[bin] === index) {
      heads[bin] = this.next[index];
      return;
    }
    let before = heads[bin];
    while (this.next[before] !== index) {
      before = this.next[before];
    }
    this.next[before] = this.next[index];
  }

  /** Every image, the particle's own included, whose bounding ball is within `margin` of its own. */
  gather(index: number, margin: number, found: Found): Found {
    found.count = 0;
    for (const bins of this.classes) {
      this.gatherClass(bins, index, margin, found);
    }
    return found;
  }

  private gatherClass(bins: Bins, index: number, margin: number, found: Found): void {
    const { centers, edges, reaches, next } = this;
    const { counts, perLength, heads } = bins;
    const isFlat = bins.ofFibres || this.classes[this.classOf[index]].ofFibres;
    const x = centers[3 * index];
    const y = centers[3 * index + 1];
    const z = centers[3 * index + 2];
    const ownRange = reaches[index] + margin;
    const range = ownRange + bins.largestReach;
    const fromI = isFlat ? 0 : Math.floor((x - range) * perLength[0]);
    const toI = isFlat ? counts[0] - 1 : Math.floor((x + range) * perLength[0]);
    const fromJ = Math.floor((y - range) * perLength[1]);
    const toJ = Math.floor((y + range) * perLength[1]);
    const fromK = Math.floor((z - range) * perLength[2]);
    const toK = Math.floor((z + range) * perLength[2]);
    const firstLapX = Math.floor(fromI / counts[0]);
    for (let k = fromK; k <= toK; k++) {
      const lapZ = Math.floor(k / counts[2]);
      for (let j = fromJ; j <= toJ; j++) {
        const lapY = Math.floor(j / counts[1]);
        const row = counts[0] * (j - lapY * counts[1] + counts[1] * (k - lapZ * counts[2]));
        let lapX = firstLapX;
        for (let i = fromI; i <= toI; i++) {
          if (i === (lapX + 1) * counts[0]) {
            lapX++;
          }
          const itself = lapX === 0 && lapY === 0 && lapZ === 0 ? index : NONE;
          for (let other = heads[row + i - lapX * counts[0]]; other !== NONE; other = next[other]) {
            const dx = isFlat ? 0 : centers[3 * other] - x + lapX * edges[0];
            const dy = centers[3 * other + 1] - y + lapY * edges[1];
            const dz = centers[3 * other + 2] - z + lapZ * edges[2];
            const limit = ownRange + reaches[other];
            if (dx * dx + dy * dy + dz * dz < limit * limit && other !== itself) {
              const place = 3 * found.append(other);
              found.offsets[place] = dx;
              found.offsets[place + 1] = dy;
              found.offsets[place + 2] = dz;
            }
          }
        }
      }
    }
  }
}

/** Separate bins for each size keep small particles from searching as far as large ones. */
function sizeClasses(reaches: Float64Array, isFibre: boolean[]): Iterable<number[]> {
  const largest = reaches.reduce((most, reach) => Math.max(most, reach), 0);
  const classes = new Map<number, number[]>();
  reaches.forEach((reach, index) => {
    const rank = Math.min(20, Math.floor(Math.log(largest / reach) / Math.log(CLASS_RATIO)));
    const key = 2 * rank + (isFibre[index] ? 1 : 0);
    const members = classes.get(key) ?? [];
    members.push(index);
    classes.set(key, members);
  });
  return classes.values();
}

function emptyBins(size: Vec3, members: number, largestReach: number, ofFibres: boolean): Bins {
  const areaEach = (size[1] * size[2]) / members;
  const spacing = ofFibres ? Math.sqrt(areaEach) : Math.cbrt(size[0] * areaEach);
  const width = Math.max(spacing, largestReach);
  const counts = size.map((edge, axis) =>
    ofFibres && axis === 0 ? 1 : Math.max(1, Math.min(members, Math.floor(edge / width))),
  );
  return {
    ofFibres,
    largestReach,
    counts,
    perLength: counts.map((count, axis) => count / size[axis]),
    heads: new Int32Array(counts[0] * counts[1] * counts[2]).fill(NONE),
  };
}

function wrap(coordinate: number, edge: number): number {
  const wrapped = coordinate - edge * Math.floor(coordinate / edge);
  return wrapped > 0 && wrapped < edge ? wrapped : 0;
}
