// The linear cell problem of one grid in the kernels: its loads, its units and its local fields.

import { ELASTICITY, type Physics } from '#numerics/materials/linear-law';
import type { Vec3 } from '#numerics/math/vectors';
import type { VoxelGrid } from '#numerics/mesh/voxel/grid';
import type { Medium, MediumLaw } from '../composite-voxels/medium.js';
import { type KernelFrame, Records } from './records.js';
import { kernelShape, MAX_GROUP_VECTORS, VoxelWorkspace } from './workspace.js';

/** A load case is the index of a unit mean gradient, or one of these. */
export const HEATING = 6;
const NO_LOAD = 7;

/** Two load cases that are solved as one. Heating comes first in its pair. */
export type Pair = readonly [number, number];

export function pairsOf(physics: Physics, hasExpansion: boolean): Pair[] {
  if (physics !== ELASTICITY) {
    return [
      [0, 1],
      [2, NO_LOAD],
    ];
  }
  const pairs: Pair[] = [
    [5, 4],
    [3, 0],
    [1, 2],
  ];
  return hasExpansion ? [...pairs, [HEATING, NO_LOAD]] : pairs;
}

/**
 * One grid and medium, loaded into the kernels. Load cases and components are numbered along the
 * kernels' axes, and values are in the units of `frame`. Only the latest system is valid.
 */
export class LinearSystem extends VoxelWorkspace {
  readonly frame: KernelFrame;
  readonly pairs: Pair[];
  readonly reference: ReferenceMedium;

  constructor(
    readonly grid: VoxelGrid,
    readonly medium: Medium,
  ) {
    const records = new Records(grid, medium, kernelShape(grid.shape)[0]);
    const pairs = pairsOf(medium.physics, medium.hasExpansion);
    super(grid.size, grid.shape, medium.physics.unknowns, pairs.length, records.bytes);
    this.pairs = pairs;
    this.frame = frameOf(medium, this.axes);
    this.reference = referenceOf(medium, this.frame);
    records.write(this.buffer, this.layout.records, this.layout.globals.groupRecords, this.frame);
  }

  /** Sets the mean gradient that the stencil adds to a field's. */
  load(pair: Pair): void {
    const { meanGradient } = this.layout.globals;
    const floats = new Float32Array(this.buffer, meanGradient, 4 * MAX_GROUP_VECTORS);
    floats.fill(0);
    pair.forEach((loadCase, side) => {
      if (loadCase < this.medium.physics.order) {
        const slot = this.slot(side, loadCase);
        floats.fill(1, 4 * slot, 4 * slot + 4);
      }
    });
  }

  /** Sets the residual to the forces of a solution under its load. Returns each case's mean flux. */
  computeResidual(solution: number, pair: Pair): number[][] {
    this.load(pair);
    this.sums.fill(0);
    this.kernel.applyStencil(solution, this.layout.residual, pair[0] === HEATING, true);
    this.load([NO_LOAD, NO_LOAD]);
    const { length } = this.grid.voxels;
    const meanFlux = (side: number) =>
      this.frame.components.map((_, index) => this.sums[this.slot(side, index)] / length);
    return [meanFlux(0), meanFlux(1)];
  }

  /** Per voxel: each load case of a solution times each of the residual, 2×2, row by row. */
  workOnResidual(solution: number): Float64Array {
    this.sums.fill(0);
    this.kernel.crossProducts(solution, this.layout.residual);
    return this.sums.slice(0, 4).map((sum) => sum / this.grid.voxels.length);
  }
}

/** The preconditioner's homogeneous medium, of unit shear modulus, and how the phases compare. */
interface ReferenceMedium {
  /** (λ + μ)/(λ + 2μ). */
  coupling: number;
  /** The least ratio of a modulus to the reference's: among layers, and among all solids. */
  softest: number;
  softestSolid: number;
  /** The matrix's energy, were it kept from the largest thermal strain of any phase. */
  thermalEnergy: number;
}

/** Units that keep every number near 1, far from the limits of 32-bit floats. */
function frameOf({ physics, laws }: Medium, axes: Vec3): KernelFrame {
  return {
    components: physics === ELASTICITY ? [...axes, ...axes.map((axis) => axis + 3)] : [...axes],
    modulus: laws[0].shear || largest(laws, ({ shear }) => shear) || 1,
    thermalStress: largest(laws, thermalSize) || 1,
  };
}

/** The reference's ratio of bulk to shear modulus is the geometric mean of the phases' extremes. */
function referenceOf({ laws }: Medium, frame: KernelFrame): ReferenceMedium {
  const solids = laws.filter(({ shear }) => shear > 0);
  if (solids.length === 0) {
    return { coupling: 0, softest: 1, softestSolid: 1, thermalEnergy: 1 };
  }
  const highest = largest(solids, ({ bulk, shear }) => bulk / shear);
  const lowest = 1 / largest(solids, ({ bulk, shear }) => shear / bulk);
  const ratio = Math.sqrt(highest * lowest);
  const softness = ({ bulk, shear }: MediumLaw) => frame.modulus / Math.min(shear, bulk / ratio);
  const thermalStrain = largest(solids, (law) => thermalSize(law) / law.bulk);
  const layers = solids.filter(({ isLayer }) => isLayer);
  return {
    coupling: (ratio + 1 / 3) / (ratio + 4 / 3),
    softest: 1 / largest(layers, softness),
    softestSolid: 1 / largest(solids, softness),
    thermalEnergy: ((thermalStrain * frame.modulus) / frame.thermalStress) ** 2 || 1,
  };
}

function thermalSize({ thermalStress }: MediumLaw): number {
  return Math.max(...thermalStress.map(Math.abs));
}

function largest(laws: MediumLaw[], measure: (law: MediumLaw) => number): number {
  return laws.reduce((most, law) => Math.max(most, measure(law)), 0);
}

/**
 * Gets one voxel's response to every unit mean gradient, along the cell's axes: component `i` under
 * load case `j` is at `order * j + i`. Strains are Voigt, with engineering shear.
 */
type FieldVisitor = (voxel: number, gradients: Float64Array, fluxes: Float64Array) => void;

/** Visits the voxels of a solved system in order. */
export function forEachVoxel(system: LinearSystem, visit: FieldVisitor): void {
  const { countX, countY, countZ } = system.layout.globals;
  const entries = system.medium.physics.order ** 2;
  const gradients = Array.from({ length: countX }, () => new Float64Array(entries));
  const fluxes = Array.from({ length: countX }, () => new Float64Array(entries));
  for (let row = 0; row < countY * countZ; row++) {
    const [y, z] = [row % countY, Math.floor(row / countY)];
    system.pairs.forEach((pair, index) => {
      system.load(pair);
      system.kernel.evaluateRow(system.layout.solutions[index], y, z, false);
      pair.forEach((loadCase, side) => {
        if (loadCase < system.medium.physics.order) {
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
  system: LinearSystem,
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
