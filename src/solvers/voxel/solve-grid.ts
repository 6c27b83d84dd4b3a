import { type Matrix, matrixOf } from '../../math/matrices.js';
import { descend } from './conjugate-gradients.js';
import { HEATING, type Pair, type System } from './system.js';

/** The effective law of a cell on one grid. */
export interface GridSolution {
  /** The Voigt stiffness with engineering shear, or the conductivity. */
  tensor: Matrix;
  /** Voigt: the mean stress of a unit rise in temperature at no mean strain. */
  thermalStress: Float64Array;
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
export function solveGrid(system: System, tolerance: number): GridSolution {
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
    tensor: matrixOf(medium.order, (i, j) => frame.modulus * energy(i, inKernel(j))),
    thermalStress: Float64Array.from(
      frame.components,
      (_, i) => frame.thermalStress * energy(i, HEATING),
    ),
    iterations,
    iterationError,
  };
}

/** Iterates until the error is small beside the true energies, which only a fresh residual shows. */
function solvePair(system: System, index: number, energies: Float64Array, tolerance: number) {
  const pair = system.pairs[index];
  const solution = system.layout.solutions[index];
  const loaded = pair.filter((loadCase) => loadCase < system.medium.order);
  const floor = NO_ENERGY * system.reference.softestSolid;
  const fluxes = system.balance(solution, pair);
  let own = loaded.map((loadCase, side) => fluxes[side][loadCase]);
  let iterations = 0;
  for (;;) {
    const start = own.reduce((sum, energy) => sum + energy, 0);
    const least = Math.min(...own);
    const running = (fall: number) => Math.max(start - fall, CANCELLATION * start) / own.length;
    const scale = (fall: number) =>
      pair[0] === HEATING
        ? system.reference.thermalEnergy
        : Math.max(floor, Math.min(least, running(fall)));
    const descent = descend(system, solution, {
      tolerance,
      maxIterations: MAX_ITERATIONS - iterations,
      scale,
    });
    iterations += descent.iterations;
    recordEnergies(system, index, system.balance(solution, pair), energies);
    own = loaded.map((loadCase) => energies[(LOAD_CASES + 1) * loadCase]);
    const error = descent.error / Math.max(floor, Math.min(descent.scale, ...own));
    if (error <= 2 * tolerance || descent.iterations === 0 || iterations >= MAX_ITERATIONS) {
      return { iterations, error };
    }
  }
}

/**
 * The mean flux alone has an error of the order of the residual. Adding the residual's work on the
 * other solution squares that error, and makes the tensor symmetric.
 */
function recordEnergies(
  system: System,
  index: number,
  fluxes: number[][],
  energies: Float64Array,
): void {
  const pair = system.pairs[index];
  system.pairs.slice(0, index + 1).forEach((other: Pair, otherIndex) => {
    const work = system.workOnResidual(system.layout.solutions[otherIndex]);
    other.forEach((row, rowSide) => {
      pair.forEach((column, side) => {
        if (row < system.medium.order) {
          const energy = fluxes[side][row] + work[2 * rowSide + side];
          energies[LOAD_CASES * row + column] = energy;
          energies[LOAD_CASES * column + row] = energy;
        }
      });
    });
  });
}
