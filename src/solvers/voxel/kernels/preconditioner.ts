// The preconditioner in three sweeps over memory: into Fourier space plane by plane, along z and
// back with Green's operator between, and out again. Between the sweeps the spectrum's planes are
// transposed: rows of constant x, with the lanes along y.

import { transformColumns } from './fourier';
import { applyGreen } from './green';
import {
  countX,
  countY,
  countZ,
  firstSheet,
  groupBytes,
  groupsX,
  groupsY,
  planeBytes,
  planX,
  planY,
  planZ,
  rowBytes,
  secondSheet,
} from './layout';
import { transposeSheet } from './transpose';

/** Transforms one plane along y and x. */
export function planeToSpectrum(plane: usize, spectrum: usize): void {
  const turnedRow = groupsY * groupBytes;
  transformColumns(planY, plane, rowBytes, firstSheet, rowBytes, rowBytes);
  memory.fill(firstSheet + countY * rowBytes, 0, (4 * groupsY - countY) * rowBytes);
  transposeSheet(firstSheet, secondSheet, groupsY, groupsX);
  transformColumns(planX, secondSheet, turnedRow, spectrum, turnedRow, turnedRow);
}

/** Solves for all waves with one x. Returns their share of the input times the output. */
export function solveWaves(spectrum: usize, x: usize, coupling: f32): f64 {
  const turnedRow = groupsY * groupBytes;
  const start = spectrum + x * turnedRow;
  let product: f64 = 0;
  transformColumns(planZ, start, planeBytes, firstSheet, turnedRow, turnedRow);
  for (let z: usize = 0; z < countZ; z++) {
    product += applyGreen(firstSheet + z * turnedRow, x, z, 0, groupsY, coupling);
  }
  transformColumns(planZ, firstSheet, turnedRow, start, planeBytes, turnedRow);
  return product;
}

/** Returns the address of the plane, which is unscaled and has its two load cases swapped. */
export function spectrumToPlane(spectrum: usize): usize {
  const turnedRow = groupsY * groupBytes;
  transformColumns(planX, spectrum, turnedRow, firstSheet, turnedRow, turnedRow);
  memory.fill(firstSheet + countX * turnedRow, 0, (4 * groupsX - countX) * turnedRow);
  transposeSheet(firstSheet, secondSheet, groupsX, groupsY);
  transformColumns(planY, secondSheet, rowBytes, firstSheet, rowBytes, rowBytes);
  return firstSheet;
}
