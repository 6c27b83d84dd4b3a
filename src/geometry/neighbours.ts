import type { Vec3 } from '../math/vectors.js';
import { type Bins, emptyBins, NONE, sizeClasses } from './bins.js';
import { Found } from './found.js';

/** A class of so few particles is searched quicker one by one than bin by bin. */
const FEW = 64;

/**
 * Finds the periodic images whose bounding balls come near a particle's, however long particles
 * are beside the box. Beside a fibre, which has no end along x, offsets along x are 0.
 */
export class NeighbourGrid {
  /** x, y and z of each particle in turn, inside the box. */
  readonly centers: Float64Array;
  /** What the last search found. */
  readonly found = new Found();
  private readonly edges: Float64Array;
  private readonly shortestEdge: number;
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
    this.shortestEdge = Math.min(...size);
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
      this.classes.push(emptyBins(size, members, largestReach, isFibre[members[0]]));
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

  /**
   * Lists in `found` every image, the particle's own included, whose bounding ball is within
   * `margin` of its own. With `cores`, the radii of balls inside the particles, it gives up and
   * returns false as soon as two of those are that near.
   */
  gather(index: number, margin: number, cores?: Float64Array): boolean {
    this.found.count = 0;
    for (const bins of this.classes) {
      const range = this.reaches[index] + margin + bins.largestReach;
      const isComplete =
        bins.members.length <= FEW && 2 * range < this.shortestEdge
          ? this.gatherNearestImages(bins, index, margin, cores)
          : this.gatherFromBins(bins, index, margin, cores);
      if (!isComplete) {
        return false;
      }
    }
    return true;
  }

  private gatherNearestImages(bins: Bins, index: number, margin: number, cores?: Float64Array) {
    const { centers, edges, reaches, binOf, found } = this;
    const isFlat = bins.ofFibres || this.classes[this.classOf[index]].ofFibres;
    const x = centers[3 * index];
    const y = centers[3 * index + 1];
    const z = centers[3 * index + 2];
    const ownRange = reaches[index] + margin;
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
      const limit = ownRange + reaches[other];
      const squared = dx * dx + dy * dy + dz * dz;
      if (squared < limit * limit && other !== index && binOf[other] !== NONE) {
        if (cores && squared < (cores[index] + margin + cores[other]) ** 2) {
          return false;
        }
        found.add(other, dx, dy, dz);
      }
    }
    return true;
  }

  private gatherFromBins(bins: Bins, index: number, margin: number, cores?: Float64Array) {
    const { centers, edges, reaches, next, found } = this;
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
            const squared = dx * dx + dy * dy + dz * dz;
            if (squared < limit * limit && other !== itself) {
              if (cores && squared < (cores[index] + margin + cores[other]) ** 2) {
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

function nearestImage(offset: number, edge: number, perEdge: number): number {
  return offset - edge * Math.floor(offset * perEdge + 0.5);
}

function wrap(coordinate: number, edge: number): number {
  const wrapped = coordinate - edge * Math.floor(coordinate / edge);
  return wrapped > 0 && wrapped < edge ? wrapped : 0;
}
