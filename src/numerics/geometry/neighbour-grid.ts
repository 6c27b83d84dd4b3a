import { groupBy, grown } from '#numerics/math/collections';
import type { Vec3 } from '#numerics/math/vectors';

/** The end of a linked list, or no bin. */
const NONE = -1;
/** The ratio of the largest to the least circumradius in one size class. */
const CLASS_RATIO = 3;
/** Up to this many particles, a class is searched quicker one by one than bin by bin. */
const BRUTE_FORCE_COUNT = 64;

/** The bins of the particles of one size class. Each bin heads a linked list. */
interface Bins {
  members: Int32Array;
  ofFibres: boolean;
  maxRadius: number;
  counts: number[];
  perLength: number[];
  heads: Int32Array;
}

/**
 * Linked cell lists, one for each size class. They find the periodic images whose bounding balls
 * come near a particle's, even if particles are longer than the box. Beside a fibre, which has no
 * end along x, offsets along x are 0.
 */
export class NeighbourGrid {
  /** x, y and z of each particle in turn, inside the box. */
  readonly centers: Float64Array;
  /** What the last search found. */
  readonly found = new NeighbourList();
  private readonly edges: Float64Array;
  private readonly shortestEdge: number;
  private readonly classes: Bins[] = [];
  /** For each particle: its size class, its bin, and the next particle in that bin. */
  private readonly classOf: Uint8Array;
  private readonly binOf: Int32Array;
  private readonly next: Int32Array;

  constructor(
    size: Vec3,
    private readonly circumradii: Float64Array,
    isFibre: boolean[],
  ) {
    const count = circumradii.length;
    this.edges = Float64Array.from(size);
    this.shortestEdge = Math.min(...size);
    this.centers = new Float64Array(3 * count);
    this.classOf = new Uint8Array(count);
    this.binOf = new Int32Array(count).fill(NONE);
    this.next = new Int32Array(count);
    for (const members of sizeClasses(circumradii, isFibre)) {
      let maxRadius = 0;
      for (const index of members) {
        this.classOf[index] = this.classes.length;
        maxRadius = Math.max(maxRadius, circumradii[index]);
      }
      this.classes.push(emptyBins(size, members, maxRadius, isFibre[members[0]]));
    }
  }

  /** Inserts or moves a particle. Its position is wrapped into the box. */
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

  /**
   * Lists in `found` every image, the particle's own included, whose bounding ball is within
   * `margin` of its own. Given `inradii`, it stops and returns false as soon as two inscribed
   * balls are that near.
   */
  gather(index: number, margin: number, inradii?: Float64Array): boolean {
    this.found.count = 0;
    for (const bins of this.classes) {
      const range = this.circumradii[index] + margin + bins.maxRadius;
      const isComplete =
        bins.members.length <= BRUTE_FORCE_COUNT && 2 * range < this.shortestEdge
          ? this.gatherNearestImages(bins, index, margin, inradii)
          : this.gatherFromBins(bins, index, margin, inradii);
      if (!isComplete) {
        return false;
      }
    }
    return true;
  }

  /** The minimum-image convention, which holds while the range is below half the box. */
  private gatherNearestImages(bins: Bins, index: number, margin: number, inradii?: Float64Array) {
    const { centers, edges, circumradii, binOf, found } = this;
    const isFlat = bins.ofFibres || this.classes[this.classOf[index]].ofFibres;
    const x = centers[3 * index];
    const y = centers[3 * index + 1];
    const z = centers[3 * index + 2];
    const ownRange = circumradii[index] + margin;
    const { members } = bins;
    const width = edges[0];
    const height = edges[1];
    const depth = edges[2];
    const perWidth = 1 / width;
    const perHeight = 1 / height;
    const perDepth = 1 / depth;
    for (let member = 0; member < members.length; member++) {
      const other = members[member];
      const dx = isFlat ? 0 : nearestImage(centers[3 * other] - x, width, perWidth);
      const dy = nearestImage(centers[3 * other + 1] - y, height, perHeight);
      const dz = nearestImage(centers[3 * other + 2] - z, depth, perDepth);
      const limit = ownRange + circumradii[other];
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared < limit * limit && other !== index && binOf[other] !== NONE) {
        if (inradii && squared < (inradii[index] + margin + inradii[other]) ** 2) {
          return false;
        }
        found.add(other, dx, dy, dz);
      }
    }
    return true;
  }

  /** Bin indices may run beyond the box: `lapX`, `lapY` and `lapZ` count the periods. */
  private gatherFromBins(bins: Bins, index: number, margin: number, inradii?: Float64Array) {
    const { centers, edges, circumradii, next, found } = this;
    const { counts, perLength, heads } = bins;
    const isFlat = bins.ofFibres || this.classes[this.classOf[index]].ofFibres;
    const x = centers[3 * index];
    const y = centers[3 * index + 1];
    const z = centers[3 * index + 2];
    const ownRange = circumradii[index] + margin;
    const range = ownRange + bins.maxRadius;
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
            const limit = ownRange + circumradii[other];
            const squared = dx * dx + dy * dy + dz * dz;
            if (squared < limit * limit && other !== itself) {
              if (inradii && squared < (inradii[index] + margin + inradii[other]) ** 2) {
                return false;
              }
              found.add(other, dx, dy, dz);
            }
          }
        }
      }
    }
    return true;
  }
}

/** A list of periodic images: which particle each is of, and where it lies. It is reused. */
export class NeighbourList {
  count = 0;
  indices = new Int32Array(16);
  /** x, y and z of each image in turn, from the centre of the particle that was asked about. */
  offsets = new Float64Array(3 * 16);

  add(index: number, dx: number, dy: number, dz: number): void {
    if (this.count === this.indices.length) {
      this.indices = grown(this.indices);
      this.offsets = grown(this.offsets);
    }
    const entry = this.count++;
    this.indices[entry] = index;
    this.offsets[3 * entry] = dx;
    this.offsets[3 * entry + 1] = dy;
    this.offsets[3 * entry + 2] = dz;
  }
}

/** Separate bins for each size keep small particles from searching as far as large ones. */
function sizeClasses(circumradii: Float64Array, isFibre: boolean[]): Iterable<number[]> {
  const largest = circumradii.reduce((most, radius) => Math.max(most, radius), 0);
  const classes = groupBy(circumradii.keys(), (index) => {
    const radius = circumradii[index];
    const rank = Math.min(20, Math.floor(Math.log(largest / radius) / Math.log(CLASS_RATIO)));
    return 2 * rank + (isFibre[index] ? 1 : 0);
  });
  return classes.values();
}

function emptyBins(size: Vec3, members: number[], maxRadius: number, ofFibres: boolean): Bins {
  const areaEach = (size[1] * size[2]) / members.length;
  const spacing = ofFibres ? Math.sqrt(areaEach) : Math.cbrt(size[0] * areaEach);
  const width = Math.max(spacing, maxRadius);
  const counts = size.map((edge, axis) =>
    ofFibres && axis === 0 ? 1 : Math.max(1, Math.min(members.length, Math.floor(edge / width))),
  );
  return {
    members: Int32Array.from(members),
    ofFibres,
    maxRadius,
    counts,
    perLength: counts.map((count, axis) => count / size[axis]),
    heads: new Int32Array(counts[0] * counts[1] * counts[2]).fill(NONE),
  };
}

function nearestImage(offset: number, edge: number, perEdge: number): number {
  return offset - edge * Math.floor(offset * perEdge + 0.5);
}

function wrap(coordinate: number, edge: number): number {
  const wrapped = coordinate - edge * Math.floor(coordinate / edge);
  return wrapped > 0 && wrapped < edge ? wrapped : 0;
}
