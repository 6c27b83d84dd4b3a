import type { Form } from '#numerics/geometry/cell';
import type { LabelImage } from '#numerics/geometry/image';
import { MATRIX_PHASE, particlePhase } from '#numerics/materials/material';
import type { Quaternion, Vec3 } from '#numerics/math/vectors';

/** A periodic cell on a grid, before any material property. Region 0 is the matrix. */
export interface VoxelGrid {
  size: Vec3;
  shape: Vec3;
  regions: VoxelRegion[];
  /** x fastest: the region that fills the voxel, or `~cut` (which is negative) for a cut voxel. */
  voxels: Int32Array;
  cuts: Cuts;
}

/** A piece of one material in one orientation: the matrix, a particle, a coating or a label. */
export interface VoxelRegion {
  phase: number;
  rotation?: Quaternion;
  /** The longest semi-axis over the shortest, or radius over coating. Infinite for a fibre. */
  slenderness?: number;
}

/** The composite voxels: those that an interface cuts. A part is one region's share of one. */
export interface Cuts {
  count: number;
  /** x, y, z of each cut's unit normal. */
  normals: Float64Array;
  /** Cut c has the parts `firstPart[c]` to `firstPart[c + 1] − 1`. */
  firstPart: Int32Array;
  /** By part. A cut lists any matrix first; its fractions are positive and sum to 1. */
  regions: Int32Array;
  fractions: Float64Array;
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

/** Whether nothing varies along x, so that one layer of voxels is enough. */
export function isFibreCell({ particles }: { particles: Form[] }): boolean {
  return particles.length > 0 && particles.every(({ shape }) => shape === 'fibre');
}

/** The edge of the cube with the box's volume; for one layer, of the square with its section. */
export function meanEdge([x, y, z]: Vec3, oneLayer: boolean): number {
  return oneLayer ? y * Math.sqrt(z / y) : x * Math.cbrt((y / x) * (z / x));
}

/**
 * The voxels along each axis. A cube gets `resolution` of them along each edge. Any other box gets
 * near-cubic voxels, about as many in all, with counts that have no factors but 2, 3 and 5.
 */
export function gridShape(size: Vec3, resolution: number, oneLayer = false): Vec3 {
  const edge = meanEdge(size, oneLayer);
  const count = (length: number) => {
    const share = length / edge;
    return Math.abs(share - 1) < 1e-9 ? resolution : nearestFastLength(resolution * share);
  };
  return [oneLayer ? 1 : count(size[0]), count(size[1]), count(size[2])];
}

/** The voxels of a cube's grid, and about those of any other box's. */
export function voxelsAt(resolution: number, oneLayer: boolean): number {
  return resolution ** (oneLayer ? 2 : 3);
}

/** The nearest length, by ratio, that the Fourier transform is fast for. */
function nearestFastLength(wanted: number): number {
  let below = Math.max(1, Math.floor(wanted));
  let above = below + 1;
  while (!isFastLength(below)) {
    below--;
  }
  while (!isFastLength(above)) {
    above++;
  }
  // The margin settles ties alike whatever the unit of length.
  return wanted * wanted * (1 + 1e-9) < below * above ? below : above;
}

function isFastLength(length: number): boolean {
  let rest = length;
  for (const factor of [2, 3, 5]) {
    while (rest % factor === 0) {
      rest /= factor;
    }
  }
  return rest === 1;
}
