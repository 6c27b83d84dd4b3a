import type { Cell } from '#numerics/geometry/cell';
import { coatingPhase, familyOf, MATRIX_PHASE } from '#numerics/materials/material';
import type { FieldArray, GridFields } from '../fields.js';
import { forEachPart, gridShape, isFibreCell, type VoxelGrid } from './grid.js';
import { voxelize } from './voxelize.js';

/** A cell's grid, for a VTK file that can be read back as an image. */
export function voxelizeToFields(cell: Cell, resolution: number): GridFields {
  const grid = voxelize(cell, gridShape(cell.size, resolution, isFibreCell(cell)));
  return { kind: 'grid', size: grid.size, shape: grid.shape, cellData: geometryFields(grid) };
}

/**
 * `label` is the image label of what fills most of a voxel; coatings follow the last family.
 * `fraction` is the share of the voxel in particles, and `coatingFraction` that in coatings.
 */
export function geometryFields(grid: VoxelGrid): FieldArray[] {
  const { regions, voxels } = grid;
  const isCoating = regions.map(
    ({ phase }) => phase !== MATRIX_PHASE && phase === coatingPhase(familyOf(phase)),
  );
  const families = regions.reduce((most, { phase }) => Math.max(most, familyOf(phase) + 1), 0);
  const labelOf = regions.map(
    ({ phase }, region) => familyOf(phase) + 1 + (isCoating[region] ? families : 0),
  );
  const labels = 2 * families < 256 ? new Uint8Array(voxels.length) : new Int32Array(voxels.length);
  const particles = new Float32Array(voxels.length);
  const coatings = new Float32Array(isCoating.includes(true) ? voxels.length : 0);
  const shares = new Float64Array(2 * families + 1);
  let voxel = 0;
  const gather = (region: number, fraction: number) => {
    const label = labelOf[region];
    shares[label] += fraction;
    labels[voxel] = shares[label] > shares[labels[voxel]] ? label : labels[voxel];
    if (isCoating[region]) {
      coatings[voxel] += fraction;
    } else if (label > 0) {
      particles[voxel] += fraction;
    }
  };
  for (; voxel < voxels.length; voxel++) {
    if (voxels[voxel] !== 0) {
      shares.fill(0);
      forEachPart(grid, voxel, gather);
    }
  }
  return [
    { name: 'label', values: labels },
    { name: 'fraction', values: particles },
    ...(coatings.length > 0 ? [{ name: 'coatingFraction', values: coatings }] : []),
  ];
}
