// The dilute concentration tensor A of any shape, from periodic cells with one particle.
//
// In a cell of fraction f, the inverse concentration, or overall strain per mean strain of the
// particle, is A⁻¹ + c₁f + c₂f^(5/3) + …, with f² in the plane (Rayleigh 1892). Three boxes with
// voxels of one size fix c₁ and c₂ free of the grid's error, which they share. Only the smallest
// box is then refined.

import type { Form } from '#numerics/geometry/cell';
import { proportionsOf, solidFraction } from '#numerics/geometry/form';
import type { Physics } from '#numerics/materials/linear-law';
import { isIsotropic, type Material } from '#numerics/materials/material';
import { symmetricEigen } from '#numerics/math/eigen';
import {
  combine,
  identity,
  invert,
  type Matrix,
  matrixOf,
  multiply,
  orderOf,
  scale,
  transpose,
} from '#numerics/math/matrices';
import { clamp, sumOf } from '#numerics/math/scalars';
import { voxelize } from '#numerics/mesh/voxel/voxelize';
import {
  type Estimate,
  extrapolate,
  type Fineness,
  type Levels,
  refineToAccuracy,
  richardsonWeight,
  solutionAt,
} from '#numerics/solvers/refinement';
import { homogenizeGrid } from '#numerics/solvers/voxel/linear/homogenize';
import { averageTensor, ISOTROPIC_MOMENTS } from '../orientation.js';
import { isIsotropicTensor, relativeDistance } from '../tensors.js';
import { atResolution, type Box, type BoxPlan, boxResolution, planBoxes } from './boxes.js';

/** The accuracy is relative to the tensor's norm. A resolution is that of the smallest box. */
interface DiluteProblem extends Fineness {
  physics: Physics;
  form: Form;
  particle: Material;
  matrix: Material;
}

export interface DiluteSolution {
  /** Mandel 6×6, or 3×3 for conduction, in the particle's frame. */
  concentration: Matrix;
  /** Estimated, from the grid and from the boxes together. Null on one fixed grid. */
  error: number | null;
  /** Whether the finest grid resolved the particle's smallest feature. */
  isResolved: boolean;
  /** Of the finest grid. */
  resolution: number;
  /** Whether every iteration reached its tolerance. */
  isConverged: boolean;
  iterations: number;
}

interface BoxSolution {
  inverseConcentration: Matrix;
  fraction: number;
  iterations: number;
  isConverged: boolean;
}

interface BoxEstimate extends Estimate {
  concentration: Matrix;
  gridError: number;
}

/** The grid's error falls at an order between 1 and 2; this extrapolates a halving at 1.5. */
const RICHARDSON_WEIGHT = richardsonWeight(2 ** 1.5);

/** The solver works in single precision. */
const MIN_TOLERANCE = 2e-7;

/** What the iteration aims at where a fixed grid leaves the accuracy open. */
const FIXED_GRID_ACCURACY = 0.002;

export function numericalConcentration(problem: DiluteProblem): DiluteSolution {
  const { form, resolution, accuracy = FIXED_GRID_ACCURACY } = problem;
  const plan = planBoxes(form);
  const solveBox = boxSolver(problem, accuracy);
  const solutions = plan.widening.map(solveBox);
  const [dilute, rough] = extrapolateToZero(solutions, form.shape === 'fibre' ? 2 : 5 / 3);
  const boxEffect = combine(1, solutions[0].inverseConcentration, -1, dilute);
  const diluteInverse = (box: Box) => {
    const solution = solveBox(box);
    solutions.push(solution);
    return combine(1, solution.inverseConcentration, -1, boxEffect);
  };
  const convergence = () => ({
    isConverged: solutions.every(({ isConverged }) => isConverged),
    iterations: Math.max(...solutions.map(({ iterations }) => iterations)),
  });
  if (resolution !== undefined) {
    const concentration = invert(diluteInverse(atResolution(plan.widening[0], resolution)));
    return { concentration, error: null, isResolved: true, resolution, ...convergence() };
  }
  const levels = boxLevels(plan, diluteInverse, relativeDistance(invert(dilute), invert(rough)));
  const { level, estimate } = refineToAccuracy(levels, accuracy, [{ level: 0, solution: dilute }]);
  return {
    concentration: estimate.concentration,
    error: estimate.error,
    isResolved: level >= plan.firstResolved,
    resolution: boxResolution(plan.refining[level]),
    ...convergence(),
  };
}

/** A level is an index of `refining`. It is compared with the one of half its resolution. */
function boxLevels(
  { refining, firstResolved }: BoxPlan,
  diluteInverse: (box: Box) => Matrix,
  boxError: number,
): Levels<number, Matrix, BoxEstimate> {
  const last = refining.length - 1;
  const pairAt = (level: number) => [level - 2, level];
  return {
    first: pairAt(clamp(firstResolved, 2, last)),
    solve: (level) => diluteInverse(refining[level]),
    estimate(history) {
      const [coarse, fine] = pairAt(history[0].level).map((level) => solutionAt(history, level));
      // This is the finer grid's error if the order is 1, which errs on the safe side.
      const gridError = relativeDistance(invert(fine), invert(coarse));
      const concentration = invert(extrapolate(coarse, fine, RICHARDSON_WEIGHT));
      return { concentration, gridError, error: Math.hypot(gridError, boxError) };
    },
    // No finer grid helps once the error is mostly that of the boxes.
    next: (level, { gridError }) =>
      level < last && gridError > boxError / 4 ? pairAt(level + 1) : [],
  };
}

/** The limit at fraction 0 from all three boxes, and without c₂ from the larger two. */
function extrapolateToZero(solutions: BoxSolution[], power: number): Matrix[] {
  const [small, middle, large] = solutions.map((box) => box.inverseConcentration);
  const fractions = solutions.map(({ fraction }) => fraction);
  const terms = fractions.flatMap((fraction) => [1, fraction, fraction ** power]);
  const weights = invert(Float64Array.from(terms));
  return [
    combine(1, combine(weights[0], small, weights[1], middle), weights[2], large),
    extrapolate(middle, large, fractions[2] / (fractions[1] - fractions[2])),
  ];
}

function boxSolver(problem: DiluteProblem, accuracy: number): (box: Box) => BoxSolution {
  const { physics, form, particle, matrix } = problem;
  const [particleTensor, matrixTensor] = [physics.tensorOf(particle), physics.tensorOf(matrix)];
  const { factor, least } = findContrast(particleTensor, matrixTensor);
  const phases = {
    matrix: scaleMaterial(matrix, 1),
    families: [{ material: scaleMaterial(particle, factor) }],
  };
  const solvedContrast = combine(factor, particleTensor, -1, matrixTensor);
  const trueContrast = combine(1, particleTensor, -1, matrixTensor);
  const unit = identity(orderOf(matrixTensor));
  const hasNoAxis = [particleTensor, matrixTensor].every(isIsotropicTensor);
  return ({ cell, grid }) => {
    const fraction = solidFraction(cell);
    // The particle changes the cell's tensor by only this share, which the solve must resolve.
    const signal = fraction * Math.min(1, least);
    const tolerance = Math.max((accuracy * signal) / 20, MIN_TOLERANCE);
    const solution = homogenizeGrid(physics, voxelize(cell, grid), phases, tolerance);
    // The inverse concentration is I + P·contrast. Hill's tensor P does not feel the factor in an
    // ellipsoid, and hardly does in another shape.
    const perParticle = scale(fraction, invert(combine(1, solution.tensor, -1, matrixTensor)));
    const hill = combine(1, perParticle, -1, invert(solvedContrast));
    const inverse = combine(1, unit, 1, multiply(hill, trueContrast));
    return {
      inverseConcentration: withParticleSymmetry(inverse, form, hasNoAxis),
      fraction,
      iterations: solution.iterations,
      isConverged: solution.iterationError <= 10 * tolerance,
    };
  };
}

const MIN_CONTRAST = 0.02;

/** Seven factors, since each of a tensor's six ratios rules out at most one. */
const FACTORS = [1, 1.05, 0.95, 1.1, 0.9, 1.15, 0.85];

/**
 * The particle's mean strain is read off the cell's stiffness, which takes a particle that differs
 * from the matrix under every load. One that does not is made slightly stiffer or softer, by
 * `factor`. `least` is the least relative difference from the matrix, over all loads, that results.
 */
function findContrast(particle: Matrix, matrix: Matrix) {
  const { values, vectors } = symmetricEigen(matrix);
  const whitening = matrixOf(orderOf(matrix), (i, j) => vectors[i][j] / Math.sqrt(values[i]));
  const ratios = symmetricEigen(multiply(whitening, particle, transpose(whitening))).values;
  const options = FACTORS.map((factor) => ({
    factor,
    least: Math.min(...ratios.map((ratio) => Math.abs(factor * ratio - 1))),
  }));
  return options.find(({ least }) => least >= MIN_CONTRAST) ?? options[0];
}

/** The material's moduli and conductivity, times `factor`, and nothing else of it. */
function scaleMaterial({ elasticity, conductivity }: Material, factor: number): Material {
  const scaled: Material = {};
  if (elasticity !== undefined) {
    scaled.elasticity = isIsotropic(elasticity)
      ? { ...elasticity, E: factor * elasticity.E }
      : {
          ...elasticity,
          EL: factor * elasticity.EL,
          ET: factor * elasticity.ET,
          GLT: factor * elasticity.GLT,
        };
  }
  if (conductivity !== undefined) {
    scaled.conductivity =
      typeof conductivity === 'number'
        ? factor * conductivity
        : { L: factor * conductivity.L, T: factor * conductivity.T };
  }
  return scaled;
}

const ALONG_X = Float64Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0);

/**
 * Gives a tensor of the particle the symmetry that the particle has and its grid lacks.
 * `hasNoAxis` says whether both materials are isotropic; otherwise they are symmetric about x.
 */
function withParticleSymmetry(tensor: Matrix, form: Form, hasNoAxis: boolean): Matrix {
  if (form.shape === 'drilled-sphere' || form.shape === 'crossed-spheroids') {
    return hasNoAxis ? cubicPart(tensor) : tensor;
  }
  const { boreAxis, aspectRatio } = proportionsOf(form);
  if (boreAxis === 'transverse') {
    return tensor;
  }
  const isBall = form.shape === 'sphere' || (form.shape === 'spheroid' && aspectRatio === 1);
  return averageTensor(tensor, isBall && hasNoAxis ? ISOTROPIC_MOMENTS : ALONG_X);
}

function cubicPart(tensor: Matrix): Matrix {
  if (orderOf(tensor) === 3) {
    return averageTensor(tensor, ISOTROPIC_MOMENTS);
  }
  const mean = (...entries: number[]) => sumOf(entries, (at) => tensor[at]) / entries.length;
  const [normal, coupling, shear] = [mean(0, 7, 14), mean(1, 2, 6, 8, 12, 13), mean(21, 28, 35)];
  return matrixOf(6, (row, column) => {
    if (row === column) {
      return row < 3 ? normal : shear;
    }
    return row < 3 && column < 3 ? coupling : 0;
  });
}
