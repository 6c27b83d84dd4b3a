import { NO_LOAD, type System } from './system.js';

/**
 * Gets one voxel's response to every unit mean gradient, along the cell's axes: component `i` under
 * load case `j` is at `order * j + i`. Strains are Voigt, with engineering shear.
 */
export type VoxelVisitor = (voxel: number, gradients: Float64Array, fluxes: Float64Array) => void;

/** Visits the voxels of a solved system in order. */
export function forEachVoxel(system: System, visit: VoxelVisitor): void {
  const { countX, countY, countZ } = system.layout.globals;
  const entries = system.medium.order ** 2;
  const gradients = Array.from({ length: countX }, () => new Float64Array(entries));
  const fluxes = Array.from({ length: countX }, () => new Float64Array(entries));
  for (let row = 0; row < countY * countZ; row++) {
    system.pairs.forEach((pair, index) => {
      system.load(pair);
      system.kernel.evaluateRow(
        system.layout.solutions[index],
        row % countY,
        Math.floor(row / countY),
        false,
      );
      pair.forEach((loadCase, side) => {
        if (loadCase < system.medium.order) {
          readRow(system, side, loadCase, gradients, fluxes);
        }
      });
    });
    for (let x = 0; x < countX; x++) {
      visit(row * countX + x, gradients[x], fluxes[x]);
    }
  }
  system.load([NO_LOAD, NO_LOAD]);
}

function readRow(
  system: System,
  side: number,
  loadCase: number,
  gradients: Float64Array[],
  fluxes: Float64Array[],
): void {
  const { gradientRow, fluxRow, rowBytes, groupBytes } = system.layout.globals;
  const { components, modulus } = system.frame;
  const gradientFloats = new Float32Array(system.buffer, gradientRow, (3 * rowBytes) / 4);
  const fluxFloats = new Float32Array(system.buffer, fluxRow, (3 * rowBytes) / 4);
  const groupFloats = (3 * groupBytes) / 4;
  components.forEach((component, index) => {
    const entry = components.length * components[loadCase] + component;
    const slot = 4 * system.slot(side, index);
    const mirror = 4 * system.slot(side, index, true);
    for (let x = 0; x < gradients.length; x++) {
      const lane = groupFloats * (x >> 2) + (x & 3);
      gradients[x][entry] =
        gradientFloats[lane + slot] + (index < 3 ? 0 : gradientFloats[lane + mirror]);
      fluxes[x][entry] = modulus * fluxFloats[lane + slot];
    }
  });
}
