// The stiffness operator: nodal forces from nodal unknowns, row by row.

import { differentiate, scatterForces } from './differences';
import { addThermalStress, applyConduction, applyElasticity } from './laws';
import {
  countX,
  countY,
  countZ,
  fluxRow,
  groupBytes,
  groupRecords,
  groupsX,
  planeBytes,
  rowBytes,
  sums,
  unknowns,
} from './layout';
import { add, sumOfLanes, VECTOR } from './simd';

/**
 * Sets `forces` to the forces of `field` plus the mean gradient, and returns the work of the flux
 * on the gradient. With `sumsFlux`, adds the flux of all voxels to the table of sums.
 */
export function applyStencil(field: usize, forces: usize, isHeated: bool, sumsFlux: bool): f64 {
  let work: f64 = 0;
  wrapPadding(field);
  memory.fill(forces, 0, countY * rowBytes);
  for (let z: usize = 0; z < countZ; z++) {
    if (z + 1 < countZ) {
      memory.fill(forces + (z + 1) * planeBytes, 0, countY * rowBytes);
    }
    for (let y: usize = 0; y < countY; y++) {
      work += evaluateRow(field, y, z, isHeated);
      scatterRow(forces, y, z);
      if (sumsFlux) {
        sumFluxRow();
      }
    }
  }
  clearPadding(forces);
  return work;
}

/** Fills the gradient and flux rows, and returns the sum of their products. */
export function evaluateRow(field: usize, y: usize, z: usize, isHeated: bool): f64 {
  const near = field + z * planeBytes;
  const far = field + wrapped(z + 1, countZ) * planeBytes;
  const low = y * rowBytes;
  const high = wrapped(y + 1, countY) * rowBytes;
  differentiate(near + low, near + high, far + low, far + high);
  const records = groupRecords + 4 * groupsX * (y + countY * z);
  const work = unknowns === 1 ? applyConduction(records) : applyElasticity(records);
  if (isHeated) {
    addThermalStress(records);
  }
  return work;
}

function scatterRow(forces: usize, y: usize, z: usize): void {
  const near = forces + z * planeBytes;
  const far = forces + wrapped(z + 1, countZ) * planeBytes;
  const low = y * rowBytes;
  const high = wrapped(y + 1, countY) * rowBytes;
  scatterForces(near + low, near + high, far + low, far + high);
}

function wrapped(index: usize, count: usize): usize {
  return index === count ? 0 : index;
}

function sumFluxRow(): void {
  const step = groupBytes * 3;
  const end = fluxRow + 3 * rowBytes;
  for (let offset: usize = 0; offset < step; offset += VECTOR) {
    let sum = f32x4.splat(0);
    for (let at = fluxRow + offset; at < end; at += step) {
      sum = add(sum, v128.load(at));
    }
    const entry = sums + (offset >> 1);
    store<f64>(entry, load<f64>(entry) + sumOfLanes(sum));
  }
}

/** Where a row ends within a group, its first node is copied to the lane after its last. */
function wrapPadding(field: usize): void {
  setPadding(field, true);
}

function clearPadding(field: usize): void {
  setPadding(field, false);
}

function setPadding(field: usize, wraps: bool): void {
  if ((countX & 3) === 0) {
    return;
  }
  const spareLane = rowBytes - groupBytes + 4 * (countX & 3);
  for (let z: usize = 0; z < countZ; z++) {
    for (let y: usize = 0; y < countY; y++) {
      const row = field + z * planeBytes + y * rowBytes;
      for (let at = row; at < row + groupBytes; at += VECTOR) {
        store<f32>(at + spareLane, wraps ? load<f32>(at) : 0);
      }
    }
  }
}
