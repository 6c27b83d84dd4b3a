// The cell problem on one grid, by preconditioned conjugate gradients, two load cases at a time.

import type { VoigtLaw } from '#numerics/materials/linear-law';
import { matrixOf } from '#numerics/math/matrices';
import { sum } from '#numerics/math/scalars';
import { HEATING, type LinearSystem } from '../wasm/linear-system.js';

/** The effective law of a cell on one grid, in Voigt form. */
export interface GridSolution extends VoigtLaw {
  voxels: number;
  /** Of the pair of load cases that took most. */
  iterations: number;
  /** The estimated relative error that the iteration left. */
  iterationError: number;
}

const MAX_ITERATIONS = 2000;

const LOAD_CASES = 8;

/** The running energy is a difference, so it says nothing below this share of where it began. */
const CANCELLATION = 1e-5;

/** An energy below this share of the softest solid's is taken as none: no solid carries that load. */
const NO_ENERGY = 1e-4;

/**
 * Solves every load case until the tensor's relative error is `tolerance`. The solutions stay in the
 * system, and a second call goes on from them.
 */
export function solveGrid(system: LinearSystem, tolerance: number): GridSolution {
  const { frame, medium, pairs } = system;
  // Entry (i, j) is the work of the flux of load case j on the gradient of load case i.
  const energies = new Float64Array(LOAD_CASES ** 2);
  let iterations = 0;
  let iterationError = 0;
  for (let index = 0; index < pairs.length; index++) {
    const outcome = solvePair(system, index, energies, tolerance);
    iterations = Math.max(iterations, outcome.iterations);
    iterationError = Math.max(iterationError, outcome.error);
  }
  const inKernel = (component: number) => frame.components.indexOf(component);
  const energy = (row: number, column: number) => energies[LOAD_CASES * inKernel(row) + column];
  return {
    tensor: matrixOf(medium.physics.order, (i, j) => frame.modulus * energy(i, inKernel(j))),
    thermalStress: Float64Array.from(
      frame.components,
      (_, i) => frame.thermalStress * energy(i, HEATING),
    ),
    voxels: system.grid.voxels.length,
    iterations,
    iterationError,
  };
}

/** Iterates until the error is small beside the true energies, which only a fresh residual shows. */
function solvePair(system: LinearSystem, index: number, energies: Float64Array, tolerance: number) {
  const pair = system.pairs[index];
  const solution = system.layout.solutions[index];
  const loaded = pair.filter((loadCase) => loadCase < system.medium.physics.order);
  const floor = NO_ENERGY * system.reference.softestSolid;
  const fluxes = system.computeResidual(solution, pair);
  let diagonal = loaded.map((loadCase, side) => fluxes[side][loadCase]);
  let iterations = 0;
  for (;;) {
    const start = sum(diagonal);
    const least = Math.min(...diagonal);
    const running = (energyDecrease: number) =>
      Math.max(start - energyDecrease, CANCELLATION * start) / diagonal.length;
    const scale = (energyDecrease: number) =>
      pair[0] === HEATING
        ? system.reference.thermalEnergy
        : Math.max(floor, Math.min(least, running(energyDecrease)));
    const budget = MAX_ITERATIONS - iterations;
    const result = conjugateGradients(system, solution, tolerance, budget, scale);
    iterations += result.iterations;
    recordEnergies(system, index, system.computeResidual(solution, pair), energies);
    diagonal = loaded.map((loadCase) => energies[(LOAD_CASES + 1) * loadCase]);
    const error = result.error / Math.max(floor, Math.min(result.scale, ...diagonal));
    if (error <= 2 * tolerance || result.iterations === 0 || iterations >= MAX_ITERATIONS) {
      return { iterations, error };
    }
  }
}

/**
 * The mean flux alone has an error of the order of the residual. Adding the residual's work on the
 * other solution squares that error, and makes the tensor symmetric.
 */
function recordEnergies(
  system: LinearSystem,
  index: number,
  fluxes: number[][],
  energies: Float64Array,
): void {
  const pair = system.pairs[index];
  system.pairs.slice(0, index + 1).forEach((other, otherIndex) => {
    const work = system.workOnResidual(system.layout.solutions[otherIndex]);
    other.forEach((row, rowSide) => {
      pair.forEach((column, side) => {
        if (row < system.medium.physics.order) {
          const energy = fluxes[side][row] + work[2 * rowSide + side];
          energies[LOAD_CASES * row + column] = energy;
          energies[LOAD_CASES * column + row] = energy;
        }
      });
    });
  });
}

/** The residual's bound on the error is typically this many times too high. */
const BOUND_SLACK = 20;

/** Below this share of the energy, the residual's bound is rounding noise. */
const NOISE = 1e-11;

/** A residual this much smaller than the first is no longer the true one. Both are squared. */
const DRIFT = 1e-12;

/**
 * Improves `solution`, whose forces are in the system's residual. The residual is spent. Energies
 * are per voxel, summed over the pair of load cases. The error is the energy's estimated distance
 * from its minimum, and the tolerance is relative to `scaleAfter` the energy has fallen so far.
 */
function conjugateGradients(
  system: LinearSystem,
  solution: number,
  tolerance: number,
  maxIterations: number,
  scaleAfter: (energyDecrease: number) => number,
) {
  const { kernel, reference } = system;
  const { residual, direction, work } = system.layout;
  const voxels = system.grid.voxels.length;
  const decreases = [0];
  let scale = scaleAfter(0);
  let error = Infinity;
  let step = 0;
  let first = 0;
  let previous = Infinity;
  let inverseSum = 0;
  while (error > tolerance * scale && decreases.length <= maxIterations) {
    const product = kernel.precondition(residual, work, -step, reference.coupling);
    first ||= product;
    inverseSum += voxels / product;
    // The bound of Meurant and Tichý (2019) holds even while stiff particles stall the energy.
    const bound = 1 / (inverseSum * Math.min(reference.softest, scale));
    if (bound <= NOISE * scale || product <= DRIFT * first) {
      error = Math.min(error, bound);
      break;
    }
    const beta = product / previous;
    kernel.updateDirection(solution, direction, work, -step, beta);
    step = product / kernel.applyStencil(direction, work, false, false);
    if (!(step > 0 && step < Infinity)) {
      step = 0;
      break;
    }
    previous = product;
    const energyDecrease = decreases[decreases.length - 1] + (step * product) / voxels;
    decreases.push(energyDecrease);
    scale = scaleAfter(energyDecrease);
    error = Math.max(remainingDecrease(decreases), bound / BOUND_SLACK);
  }
  kernel.addScaled(solution, direction, -step);
  return { iterations: decreases.length - 1, error, scale };
}

/**
 * Each step lowers the energy by a known amount (Hestenes and Stiefel 1952). This sums the steps to
 * come as a geometric series, fitted to the last two sixths of the history, and doubles the sum.
 */
function remainingDecrease(decreases: number[]): number {
  const last = decreases.length - 1;
  if (last < 2) {
    return Infinity;
  }
  const span = Math.ceil(last / 6);
  const recent = decreases[last] - decreases[last - span];
  const earlier = decreases[last - span] - decreases[last - 2 * span];
  const ratio = recent / earlier;
  return ratio < 1 ? (2 * recent * ratio) / (1 - ratio) : Infinity;
}
