import type { Cuts } from './grid.js';
import { NumberList } from './number-list.js';
import { addAligned } from './probe.js';

const NONE = -1;

/** A part smaller than this is rounding noise. */
const LEAST_FRACTION = 1e-9;

/** Collects the parts of cut voxels as the particles come. The matrix takes what is left. */
export class CutList {
  private readonly normals = new NumberList();
  private readonly lastPart = new NumberList();
  private readonly partBefore = new NumberList();
  private readonly regions = new NumberList();
  private readonly fractions = new NumberList();

  constructor(private readonly voxels: Int32Array) {}

  /** Gives a share of a voxel to a region, or takes it away if `fraction` is negative. */
  add(voxel: number, region: number, fraction: number): void {
    const cut = this.cutAt(voxel);
    for (let part = this.lastPart.values[cut]; part !== NONE; part = this.partBefore.values[part]) {
      if (this.regions.values[part] === region) {
        this.fractions.values[part] += fraction;
        return;
      }
    }
    this.append(cut, region, fraction);
  }

  /** Where several surfaces share a voxel, their normals are averaged, which keeps a gap soft. */
  addNormal(voxel: number, x: number, y: number, z: number, weight: number): void {
    const at = 3 * this.cutAt(voxel);
    addAligned(this.normals.values, at, x, y, z, weight);
  }

  finish(): Cuts {
    const count = this.lastPart.length;
    const firstPart = new Int32Array(count + 1);
    const regions = new Int32Array(count + this.regions.length);
    const fractions = new Float64Array(regions.length);
    let end = 0;
    for (let cut = 0; cut < count; cut++) {
      const filled = this.filledShare(cut);
      const leavesMatrix = filled < 1 - LEAST_FRACTION;
      if (leavesMatrix) {
        fractions[end++] = 1 - filled;
      }
      for (
        let part = this.lastPart.values[cut];
        part !== NONE;
        part = this.partBefore.values[part]
      ) {
        if (this.fractions.values[part] > LEAST_FRACTION) {
          regions[end] = this.regions.values[part];
          fractions[end++] = leavesMatrix
            ? this.fractions.values[part]
            : this.fractions.values[part] / filled;
        }
      }
      firstPart[cut + 1] = end;
    }
    return {
      count,
      normals: this.unitNormals(),
      firstPart,
      regions: regions.subarray(0, end),
      fractions: fractions.subarray(0, end),
    };
  }

  private cutAt(voxel: number): number {
    const content = this.voxels[voxel];
    if (content < 0) {
      return ~content;
    }
    const cut = this.lastPart.length;
    this.voxels[voxel] = ~cut;
    this.lastPart.push(NONE);
    for (let axis = 0; axis < 3; axis++) {
      this.normals.push(0);
    }
    if (content > 0) {
      this.append(cut, content, 1);
    }
    return cut;
  }

  private append(cut: number, region: number, fraction: number): void {
    this.partBefore.push(this.lastPart.values[cut]);
    this.lastPart.values[cut] = this.regions.length;
    this.regions.push(region);
    this.fractions.push(fraction);
  }

  private filledShare(cut: number): number {
    let filled = 0;
    for (let part = this.lastPart.values[cut]; part !== NONE; part = this.partBefore.values[part]) {
      filled += this.fractions.values[part] > LEAST_FRACTION ? this.fractions.values[part] : 0;
    }
    return filled;
  }

  private unitNormals(): Float64Array {
    const normals = this.normals.values.subarray(0, this.normals.length);
    for (let at = 0; at < normals.length; at += 3) {
      const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
      if (length === 0) {
        normals[at + 2] = 1;
        continue;
      }
      normals[at] /= length;
      normals[at + 1] /= length;
      normals[at + 2] /= length;
    }
    return normals;
  }
}
