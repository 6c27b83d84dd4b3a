import type { Cell } from '../../geometry/cell.js';
import { type Solid, solidOf } from '../../geometry/solid.js';
import { coatingPhase, MATRIX_PHASE, particlePhase } from '../../materials/material.js';
import { product, type Vec3 } from '../../math/vectors.js';
import { Cover, coverOf } from './cover.js';
import { CutList } from './cut-list.js';
import type { Region, VoxelGrid } from './grid.js';

const MATRIX_REGION = 0;

/** The cell on a grid of this shape. Each particle and each coating is a region of exact volume. */
export function voxelize({ size, particles }: Cell, shape: Vec3): VoxelGrid {
  const voxels = new Int32Array(product(shape));
  const cuts = new CutList(voxels);
  const cover = new Cover();
  const regions: Region[] = [{ phase: MATRIX_PHASE }];
  for (const particle of particles) {
    const { center, rotation, family = 0, coatingRatio = 0 } = particle;
    const solid = solidOf(particle);
    const slenderness = slendernessOf(solid);
    let host = MATRIX_REGION;
    if (solid.coated !== undefined) {
      const ofShell = Math.max(slenderness, 1 / coatingRatio);
      host = regions.push({ phase: coatingPhase(family), rotation, slenderness: ofShell }) - 1;
      deposit(coverOf(solid.coated, center, size, shape, cover), host, MATRIX_REGION, voxels, cuts);
    }
    const region = regions.push({ phase: particlePhase(family), rotation, slenderness }) - 1;
    deposit(coverOf(solid, center, size, shape, cover), region, host, voxels, cuts);
  }
  return { size, shape, regions, voxels, cuts: cuts.finish() };
}

function slendernessOf({ construction, halfExtents }: Solid): number {
  const semiAxes = construction.bodies.flat().flatMap((quadric) => quadric.semiAxes);
  const finite = semiAxes.filter(Number.isFinite);
  return halfExtents[0] === Infinity ? Infinity : Math.max(...finite) / Math.min(...finite);
}

/** Puts a region in the place of its host. */
function deposit(
  cover: Cover,
  region: number,
  host: number,
  voxels: Int32Array,
  cuts: CutList,
): void {
  const replace = (voxel: number, share: number) => {
    cuts.add(voxel, region, share);
    if (host !== MATRIX_REGION) {
      cuts.add(voxel, host, -share);
    }
  };
  for (let index = 0; index < cover.full.length; index++) {
    const voxel = cover.full.values[index];
    if (voxels[voxel] === host) {
      voxels[voxel] = region;
    } else {
      replace(voxel, 1);
    }
  }
  const [partial, shares, normals] = [
    cover.partial.values,
    cover.shares.values,
    cover.normals.values,
  ];
  for (let index = 0; index < cover.partial.length; index++) {
    const share = shares[index];
    const at = 3 * index;
    replace(partial[index], share);
    cuts.addNormal(
      partial[index],
      normals[at],
      normals[at + 1],
      normals[at + 2],
      share * (1 - share),
    );
  }
}
