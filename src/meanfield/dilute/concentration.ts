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
import { type Box, planBoxes } from './boxes.js';
import { findContrast, scaleMaterial } from './contrast.js';
import { withParticleSymmetry } from './particle-symmetry.js';

export interface DiluteProblem {
  physics: Physics;
  form: Form;
  particle: Material;
  matrix: Material;
  /** The error wanted, relative to the tensor's norm. */
  accuracy: number;
}

export interface DiluteSolution {
  /** Mandel 6×6, or 3×3 for conduction, in the particle's frame. */
  concentration: Matrix;
  /** Estimated, from the grid and from the boxes together. */
  error: number;
  /** Whether the finest grid resolved the particle's smallest feature. */
  isResolved: boolean;
  /** Whether every iteration reached its tolerance. */
  isConverged: boolean;
  /** Voxels along the longest edge of the finest grid. */
  resolution: number;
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

export function numericalConcentration(problem: DiluteProblem): DiluteSolution {
  const { form, accuracy } = problem;
  const { widening, refining, firstResolved } = planBoxes(form);
  const solve = boxSolver(problem);
  const widened = widening.map(solve);
  const [dilute, rough] = extrapolateToZero(widened, form.shape === 'fibre' ? 2 : 5 / 3);
  const boxEffect = combine(1, widened[0].shielding, -1, dilute);
  const boxError = relativeDistance(invert(dilute), invert(rough));
  const refined = [widened[0]];
  for (let level = 1; ; level++) {
    refined.push(solve(refining[level]));
    if (level < 2) {
      continue;
    }
    const [fine, coarse] = [level, level - 2].map((at) =>
      combine(1, refined[at].shielding, -1, boxEffect),
    );
    const concentration = invert(combine(1 + REACH, fine, -REACH, coarse));
    // This is the finer grid's error if the order is 1, which errs on the safe side.
    const gridError = relativeDistance(invert(fine), invert(coarse));
    const error = Math.hypot(gridError, boxError);
    const isResolved = level >= firstResolved;
    const isWorthRefining = error > accuracy && gridError > boxError / 4;
    if ((isResolved && !isWorthRefining) || level === refining.length - 1) {
      const solves = [...widened, ...refined];
      return {
        concentration,
        error,
        isResolved,
        isConverged: solves.every(({ isConverged }) => isConverged),
        resolution: Math.max(...refining[level].grid),
        iterations: Math.max(...solves.map(({ iterations }) => iterations)),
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

function boxSolver(problem: DiluteProblem): (box: Box) => Solve {
  const { physics, form, particle, matrix, accuracy } = problem;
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
