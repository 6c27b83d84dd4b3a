// Newton's correction by conjugate gradients, kept within a trust region (Steihaug 1983). The
// unknowns are the displacement and those mean strains whose stress is prescribed. Sizes are
// measured by the preconditioner, a homogeneous medium of unit shear modulus.

import { isotropicStiffness } from '#numerics/materials/mandel';
import { apply, combine, dot, invert, type Matrix, matrixOf, scale } from '#numerics/math/matrices';
import type { TangentOperator } from '../wasm/tangent-operator.js';
import type { Deformation } from './state.js';

const MAX_ITERATIONS = 400;

/** A displacement this small beside the change of the mean strain is the kernels' rounding. */
const SINGLE_PRECISION = 1e-5;

export interface Correction extends Deformation {
  /** The rate at which the energy falls along the correction, at its start. */
  descent: number;
  size: number;
  /** Whether the trust region, and not the residual, ended the iteration. */
  isTruncated: boolean;
  iterations: number;
}

/** One linear system. Creating it measures the residual; `solve` may then be called once. */
export class TangentSystem {
  /** The unbalanced stress between voxels, and in the prescribed mean stresses. */
  readonly localResidual: number;
  readonly meanResidual: number;
  private readonly coupling: number;
  private readonly meanCompliance: Matrix;
  private readonly hasMeanUnknowns: boolean;
  private excess: Float64Array;

  /** `excessStress` is the mean stress less the prescribed one. The kernels count in `stressUnit`. */
  constructor(
    private readonly operator: TangentOperator,
    private readonly stressUnit: number,
    forces: Float64Array,
    excessStress: Float64Array,
    byStress: boolean[],
  ) {
    const bulkToShear = operator.reference.bulk / operator.reference.shear;
    this.coupling = (bulkToShear + 1 / 3) / (bulkToShear + 4 / 3);
    this.meanCompliance = partialCompliance(byStress, bulkToShear);
    this.hasMeanUnknowns = byStress.includes(true);
    this.excess = scale(1 / stressUnit, excessStress);
    operator.write(operator.workspace.layout.residual, forces, 1 / stressUnit);
    this.localResidual = stressUnit * Math.sqrt(Math.abs(this.precondition(0)));
    this.meanResidual = stressUnit * Math.sqrt(this.meanProduct());
  }

  get residual(): number {
    return Math.hypot(this.localResidual, this.meanResidual);
  }

  /** Iterates until the residual is `wanted`, or the correction, a strain, is as large as `radius`. */
  solve(wanted: number, radius: number): Correction {
    const { operator, stressUnit } = this;
    const { kernel, layout } = operator.workspace;
    const { direction, work } = layout;
    const [solution] = layout.solutions;
    const strainUnit = stressUnit / operator.reference.shear;
    const norm = new IterateNorm((this.residual / stressUnit) ** 2);
    let product = norm.directionSquare;
    let meanDirection: Float64Array = new Float64Array(6);
    let meanSolution: Float64Array = new Float64Array(6);
    let descent = 0;
    let step = 0;
    let beta = 0;
    let iterations = 0;
    let isTruncated = false;
    operator.clear(solution);
    operator.clear(direction);
    for (;;) {
      kernel.updateDirection(solution, direction, work, -step, beta);
      meanDirection = combine(1, apply(this.meanCompliance, this.excess), beta, meanDirection);
      const applied = operator.apply(direction, meanDirection, work, this.hasMeanUnknowns);
      const longest = norm.stepToReach(radius / strainUnit);
      isTruncated = !(applied.work * longest > product);
      step = isTruncated ? longest : product / applied.work;
      meanSolution = combine(1, meanSolution, -step, meanDirection);
      descent += step * product;
      norm.advance(step);
      iterations++;
      if (isTruncated || iterations === MAX_ITERATIONS) {
        break;
      }
      this.excess = combine(1, this.excess, -step, applied.stress);
      const nextProduct = this.precondition(step) + this.meanProduct();
      if (!(nextProduct > (wanted / stressUnit) ** 2)) {
        break;
      }
      beta = nextProduct / product;
      product = nextProduct;
      norm.updateDirection(beta, product);
    }
    kernel.addScaled(solution, direction, -step);
    const displacement = new Float64Array(3 * operator.voxelCount);
    operator.read(solution, displacement, strainUnit);
    const strain = scale(strainUnit, meanSolution);
    const rounding = SINGLE_PRECISION * Math.hypot(...strain);
    if (displacement.every((value) => Math.abs(value) < rounding)) {
      displacement.fill(0);
    }
    const size = strainUnit * norm.value;
    descent = descent * stressUnit * strainUnit;
    return { displacement, strain, descent, size, isTruncated, iterations };
  }

  /** Takes `step` times the last forces off the residual. Returns its square by the preconditioner. */
  private precondition(step: number): number {
    const { workspace, voxelCount } = this.operator;
    const { residual, work } = workspace.layout;
    return workspace.kernel.precondition(residual, work, -step, this.coupling) / voxelCount;
  }

  private meanProduct(): number {
    return dot(this.excess, apply(this.meanCompliance, this.excess));
  }
}

/** The inverse of the preconditioner's stiffness among the stress-controlled components. */
function partialCompliance(byStress: boolean[], bulkToShear: number): Matrix {
  const stiffness = isotropicStiffness({ bulk: bulkToShear, shear: 1 });
  const isFree = (i: number, j: number) => byStress[i] && byStress[j];
  const inverse = invert(
    matrixOf(6, (i, j) => (isFree(i, j) ? stiffness[6 * i + j] : Number(i === j))),
  );
  return matrixOf(6, (i, j) => (isFree(i, j) ? inverse[6 * i + j] : 0));
}

/** The norm of the iterate, from the recurrences of conjugate gradients alone. */
class IterateNorm {
  private square = 0;
  /** The iterate times the direction. */
  private overlap = 0;

  constructor(public directionSquare: number) {}

  get value(): number {
    return Math.sqrt(this.square);
  }

  stepToReach(radius: number): number {
    const room = this.directionSquare * (radius ** 2 - this.square);
    return (Math.sqrt(this.overlap ** 2 + room) - this.overlap) / this.directionSquare;
  }

  advance(step: number): void {
    this.square += step * (2 * this.overlap + step * this.directionSquare);
    this.overlap += step * this.directionSquare;
  }

  updateDirection(beta: number, product: number): void {
    this.overlap *= beta;
    this.directionSquare = product + beta ** 2 * this.directionSquare;
  }
}
