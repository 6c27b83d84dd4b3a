import type { Solid } from '../../geometry/solid.js';
import { product, type Vec3 } from '../../math/vectors.js';
import { NumberList } from './number-list.js';
import { Probe } from './probe.js';

/** The voxels that one solid touches. A voxel that its periodic copies share comes once for each. */
export class Cover {
  readonly full = new NumberList();
  readonly partial = new NumberList();
  /** By partial voxel. */
  readonly shares = new NumberList();
  /** x, y, z by partial voxel; of unit length, or zero where the surface has no one direction. */
  readonly normals = new NumberList();
}

/** Refills `cover` and returns it. The shares of the voxels add up to the solid's exact volume. */
export function coverOf(solid: Solid, centre: Vec3, size: Vec3, shape: Vec3, cover: Cover): Cover {
  const spacing: Vec3 = [size[0] / shape[0], size[1] / shape[1], size[2] / shape[2]];
  const isEndless = solid.halfExtents[0] === Infinity;
  const probe = new Probe(solid, [isEndless ? 0 : spacing[0], spacing[1], spacing[2]]);
  const first = (axis: number) =>
    Math.floor((centre[axis] - solid.halfExtents[axis]) / spacing[axis]);
  const last = (axis: number) =>
    Math.floor((centre[axis] + solid.halfExtents[axis]) / spacing[axis]);
  const firstX = isEndless ? 0 : first(0);
  const lastX = isEndless ? shape[0] - 1 : last(0);
  for (const list of [cover.full, cover.partial, cover.shares, cover.normals]) {
    list.length = 0;
  }
  for (let k = first(2), lastK = last(2); k <= lastK; k++) {
    const z = (k + 0.5) * spacing[2] - centre[2];
    for (let j = first(1), lastJ = last(1); j <= lastJ; j++) {
      const y = (j + 0.5) * spacing[1] - centre[1];
      const row = shape[0] * (wrap(j, shape[1]) + shape[1] * wrap(k, shape[2]));
      for (let i = firstX; i <= lastX; ) {
        const share = probe.share((i + 0.5) * spacing[0] - centre[0], y, z);
        const runEnd = Math.min(lastX, i + Math.max(0, Math.floor(probe.clearance / spacing[0])));
        if (share === 1) {
          for (let filled = i; filled <= runEnd; filled++) {
            cover.full.push(row + wrap(filled, shape[0]));
          }
        } else if (share > 0) {
          addPartial(cover, row + wrap(i, shape[0]), share, probe.normal);
        }
        i = runEnd + 1;
      }
    }
  }
  const volume = isEndless ? solid.volume * size[0] : solid.volume;
  const shares = cover.shares.values.subarray(0, cover.shares.length);
  matchVolume(shares, volume / product(spacing) - cover.full.length);
  return cover;
}

function wrap(index: number, count: number): number {
  return index >= 0 && index < count ? index : ((index % count) + count) % count;
}

function addPartial(cover: Cover, voxel: number, share: number, normal: Float64Array): void {
  const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) || 1;
  cover.partial.push(voxel);
  cover.shares.push(share);
  for (let axis = 0; axis < 3; axis++) {
    cover.normals.push(normal[axis] / length);
  }
}

/** Planes miss the surface's curvature. This moves it as a whole, keeping each share in [0, 1]. */
function matchVolume(shares: Float64Array, wanted: number): void {
  for (let round = 0; round < 4; round++) {
    let volume = 0;
    let freedom = 0;
    for (let index = 0; index < shares.length; index++) {
      volume += shares[index];
      freedom += shares[index] * (1 - shares[index]);
    }
    const needed = (wanted - volume) / freedom;
    const shift = Math.max(-1, Math.min(1, needed));
    for (let index = 0; index < shares.length; index++) {
      shares[index] += shift * shares[index] * (1 - shares[index]);
    }
    if (shift === needed) {
      return;
    }
  }
}
