// The dilute concentration tensor A of any shape, from periodic cells with one particle.
//
// In a cell of fraction f, the overall strain per mean strain of the particle, here its
// "shielding", is A⁻¹ + c₁f + c₂f^(5/3) + …, with f² in the plane (Rayleigh 1892). Three boxes with
// voxels of one size fix c₁ and c₂ free of the grid's error, which they share. Only the smallest
// box is then refined.

import type { Form } from '../../geometry/cell.js';
import { solidFraction } from '../../geometry/form.js';
import { stiffnessFromVoigt } from '../../materials/mandel.js';
import type { Material } from '../../materials/material.js';
import { conductivityOf, stiffnessOf } from '../../materials/properties.js';
import {
  combine,
  identity,
  invert,
  type Matrix,
  multiply,
  orderOf,
  scale,
} from '../../math/matrices.js';
import { voxelize } from '../../mesh/voxel/voxelize.js';
import { homogenizeGrid } from '../../solvers/voxel/homogenize.js';
import type { Physics } from '../../solvers/voxel/medium.js';
import { isIsotropicTensor, relativeDistance } from '../tensors.js';
import { atResolution, type Box, type BoxPlan, planBoxes, resolutionOf } from './boxes.js';
import { findContrast, scaleMaterial } from './contrast.js';
import { withParticleSymmetry } from './particle-symmetry.js';

export interface DiluteProblem {
  physics: Physics;
  form: Form;
  particle: Material;
  matrix: Material;
  /** The error wanted, relative to the tensor's norm. */
  accuracy?: number;
  /** Instead, one grid for the smallest box, which is not extrapolated. */
  resolution?: number;
}

interface Refinement {
  /** Mandel 6×6, or 3×3 for conduction, in the particle's frame. */
  concentration: Matrix;
  /** Estimated, from the grid and from the boxes together. Null on one fixed grid. */
  error: number | null;
  /** Whether the finest grid resolved the particle's smallest feature. */
  isResolved: boolean;
  /** Of the finest grid. */
  resolution: number;
}

export interface DiluteSolution extends Refinement {
  /** Whether every iteration reached its tolerance. */
  isConverged: boolean;
  iterations: number;
}

interface Solve {
  shielding: Matrix;
  fraction: number;
  iterations: number;
  isConverged: boolean;
}

/** The grid's error falls at an order between 1 and 2; this extrapolates a halving at 1.5. */
const REACH = 1 / (2 ** 1.5 - 1);

/** The solver works in single precision. */
const LEAST_TOLERANCE = 2e-7;

/** What the iteration aims at where a fixed grid leaves the accuracy open. */
const FIXED_GRID_ACCURACY = 0.002;

export function numericalConcentration(problem: DiluteProblem): DiluteSolution {
  const { form, resolution, accuracy = FIXED_GRID_ACCURACY } = problem;
  const plan = planBoxes(form);
  const solveBox = boxSolver(problem, accuracy);
  const solves = plan.widening.map(solveBox);
  const [dilute, rough] = extrapolateToZero(solves, form.shape === 'fibre' ? 2 : 5 / 3);
  const boxEffect = combine(1, solves[0].shielding, -1, dilute);
  const diluteShielding = (box: Box) => {
    const solve = solveBox(box);
    solves.push(solve);
    return combine(1, solve.shielding, -1, boxEffect);
  };
  const onFixedGrid = (resolution: number): Refinement => ({
    concentration: invert(diluteShielding(atResolution(plan.widening[0], resolution))),
    error: null,
    isResolved: true,
    resolution,
  });
  const boxError = relativeDistance(invert(dilute), invert(rough));
  const refinement =
    resolution === undefined
      ? refine(plan, diluteShielding, { coarsest: dilute, boxError, accuracy })
      : onFixedGrid(resolution);
  return {
    ...refinement,
    isConverged: solves.every(({ isConverged }) => isConverged),
    iterations: Math.max(...solves.map(({ iterations }) => iterations)),
  };
}

/** Takes ever finer grids until the accuracy is met, or no finer grid would help. */
function refine(
  { refining, firstResolved }: BoxPlan,
  diluteShielding: (box: Box) => Matrix,
  { coarsest, boxError, accuracy }: { coarsest: Matrix; boxError: number; accuracy: number },
): Refinement {
  const shieldings = new Map([[0, coarsest]]);
  const shieldingAt = (level: number) => {
    const shielding = shieldings.get(level) ?? diluteShielding(refining[level]);
    shieldings.set(level, shielding);
    return shielding;
  };
  const lastLevel = refining.length - 1;
  for (let level = Math.min(Math.max(2, firstResolved), lastLevel); ; level++) {
    const [fine, coarse] = [level, level - 2].map(shieldingAt);
    // This is the finer grid's error if the order is 1, which errs on the safe side.
    const gridError = relativeDistance(invert(fine), invert(coarse));
    const error = Math.hypot(gridError, boxError);
    const isWorthRefining = error > accuracy && gridError > boxError / 4;
    if (!isWorthRefining || level === lastLevel) {
      return {
        concentration: invert(combine(1 + REACH, fine, -REACH, coarse)),
        error,
        isResolved: level >= firstResolved,
        resolution: resolutionOf(refining[level]),
      };
    }
  }
}

/** The shielding at fraction 0 from all three boxes, and without c₂ from the larger two. */
function extrapolateToZero(solves: Solve[], power: number): Matrix[] {
  const [small, middle, large] = solves;
  const terms = solves.flatMap(({ fraction }) => [1, fraction, fraction ** power]);
  const weights = invert(Float64Array.from(terms));
  const fromTwo = combine(weights[0], small.shielding, weights[1], middle.shielding);
  const reach = large.fraction / (middle.fraction - large.fraction);
  return [
    combine(1, fromTwo, weights[2], large.shielding),
    combine(1 + reach, large.shielding, -reach, middle.shielding),
  ];
}

function boxSolver(problem: DiluteProblem, accuracy: number): (box: Box) => Solve {
  const { physics, form, particle, matrix } = problem;
  const tensorOf = physics === 'elastic' ? stiffnessOf : conductivityOf;
  const [particleTensor, matrixTensor] = [tensorOf(particle), tensorOf(matrix)];
  const { factor, least } = findContrast(particleTensor, matrixTensor);
  const phases = {
    matrix: scaleMaterial(matrix, 1),
    families: [{ material: scaleMaterial(particle, factor) }],
  };
  const solvedContrast = combine(factor, particleTensor, -1, matrixTensor);
  const trueContrast = combine(1, particleTensor, -1, matrixTensor);
  const unit = identity(orderOf(matrixTensor));
  const isIsotropic = [particleTensor, matrixTensor].every(isIsotropicTensor);
  return ({ cell, grid }) => {
    const fraction = solidFraction(cell);
    // The particle changes the cell's tensor by only this share, which the solve must resolve.
    const signal = fraction * Math.min(1, least);
    const tolerance = Math.max((accuracy * signal) / 20, LEAST_TOLERANCE);
    const solution = homogenizeGrid(physics, voxelize(cell, grid), phases, tolerance);
    const effective = physics === 'elastic' ? stiffnessFromVoigt(solution.tensor) : solution.tensor;
    // The shielding is I + P·contrast. Hill's tensor P does not feel the factor in an ellipsoid,
    // and hardly does in another shape.
    const perParticle = scale(fraction, invert(combine(1, effective, -1, matrixTensor)));
    const hill = combine(1, perParticle, -1, invert(solvedContrast));
    const shielding = combine(1, unit, 1, multiply(hill, trueContrast));
    return {
      shielding: withParticleSymmetry(shielding, form, isIsotropic),
      fraction,
      iterations: solution.iterations,
      isConverged: solution.iterationError <= 10 * tolerance,
    };
  };
}
