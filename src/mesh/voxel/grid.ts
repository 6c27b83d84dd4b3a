import type { LabelImage } from '../../geometry/image.js';
import { MATRIX_PHASE, particlePhase } from '../../materials/material.js';
import type { Quaternion, Vec3 } from '../../math/vectors.js';

/** A piece of one material in one orientation: the matrix, a particle, a coating or a label. */
export interface Region {
  phase: number;
  rotation?: Quaternion;
  /** The longest semi-axis over the shortest, or over a coating's thickness. Infinite for a fibre. */
  slenderness?: number;
}

/** The voxels that an interface cuts. Cut `c` has the parts `firstPart[c]` to `firstPart[c + 1] − 1`. */
export interface Cuts {
  count: number;
  /** x, y, z of each cut's unit normal. */
  normals: Float64Array;
  firstPart: Int32Array;
  /** By part. A cut lists the matrix first if it holds any; its fractions are positive and sum to 1. */
  regions: Int32Array;
  fractions: Float64Array;
}

/** A periodic cell on a grid, before any material property. Region 0 is the matrix. */
export interface VoxelGrid {
  size: Vec3;
  shape: Vec3;
  regions: Region[];
  /** x fastest: the region that fills the voxel, or `~cut` (which is negative) for a cut voxel. */
  voxels: Int32Array;
  cuts: Cuts;
}

/** The family of a particle's or a coating's phase; −1 for the matrix. */
export function familyOf(phase: number): number {
  return (phase - 1) >> 1;
}

const NO_CUTS: Cuts = {
  count: 0,
  normals: new Float64Array(0),
  firstPart: new Int32Array(1),
  regions: new Int32Array(0),
  fractions: new Float64Array(0),
};

/** The grid of an image, whose regions are its labels. Each voxel may be split along each axis. */
export function gridOfImage(
  { size, shape, labels }: LabelImage,
  splits: Vec3 = [1, 1, 1],
): VoxelGrid {
  const [countX, countY, countZ] = shape.map((count, axis) => count * splits[axis]);
  const voxels = new Int32Array(countX * countY * countZ);
  let highest = 0;
  let voxel = 0;
  for (let z = 0; z < countZ; z++) {
    for (let y = 0; y < countY; y++) {
      const row = shape[0] * (Math.floor(y / splits[1]) + shape[1] * Math.floor(z / splits[2]));
      for (let x = 0; x < countX; x++) {
        const label = labels[row + Math.floor(x / splits[0])];
        highest = Math.max(highest, label);
        voxels[voxel++] = label;
      }
    }
  }
  const regions = Array.from({ length: highest + 1 }, (_, label) => ({
    phase: label === 0 ? MATRIX_PHASE : particlePhase(label - 1),
  }));
  return { size, shape: [countX, countY, countZ], regions, voxels, cuts: NO_CUTS };
}

/** Calls `visit` for each region in a voxel. */
export function forEachPart(
  { voxels, cuts }: VoxelGrid,
  voxel: number,
  visit: (region: number, fraction: number) => void,
): void {
  const content = voxels[voxel];
  if (content >= 0) {
    visit(content, 1);
    return;
  }
  for (let part = cuts.firstPart[~content]; part < cuts.firstPart[~content + 1]; part++) {
    visit(cuts.regions[part], cuts.fractions[part]);
  }
}

/** The share of the cell that each region fills. */
export function regionFractions({ regions, voxels, cuts }: VoxelGrid): Float64Array {
  const volumes = new Float64Array(regions.length);
  for (let voxel = 0; voxel < voxels.length; voxel++) {
    if (voxels[voxel] >= 0) {
      volumes[voxels[voxel]]++;
    }
  }
  cuts.regions.forEach((region, part) => {
    volumes[region] += cuts.fractions[part];
  });
  return volumes.map((volume) => volume / voxels.length);
}
