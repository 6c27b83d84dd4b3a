// When the corrections of one increment may stop, and how well each needs to be solved.

/** Unbalanced stresses: between voxels, in the prescribed means, and both together. */
export interface Residuals {
  localResidual: number;
  meanResidual: number;
  residual: number;
}

/** What a linear solve leaves of the residual. Less would be lost in the tangent's own error. */
const FORCING = 0.02;
const SOFTENING_FORCING = 0.2;

/**
 * A softening cell creeps from one near-equilibrium to the next. Once a correction leaves more than
 * `SLOW_RATE` of the residual, this multiple of the tolerance is enough.
 */
const SOFTENING_SLACK = 100;
const SLOW_RATE = 0.4;

/** The share of the tolerance that goes to the balance within cut voxels. */
const CUT_VOXEL_SHARE = 0.1;

const TIGHTEST_TOLERANCE = 1e-11;
const STRESS_ROUNDING = 1e-13;

export class Convergence {
  private lastResidual = Infinity;

  constructor(
    private readonly tolerance: number,
    private readonly maySoften: boolean,
    private readonly stiffest: number,
    private readonly matrixShear: number,
  ) {}

  /**
   * For cut voxels. They apply their last change by the tangent, so its square is their error,
   * unless a layer starts or stops to flow. For those, the bound follows the residual down.
   */
  energyTolerance(stressScale: number): number {
    const squared = CUT_VOXEL_SHARE * this.tolerance * stressScale ** 2;
    return Math.min(squared, this.lastResidual ** 2) / this.matrixShear;
  }

  /** The residual that the next correction should reach, or undefined if none is needed. */
  nextGoal(residuals: Residuals, stressScale: number, strainScale: number): number | undefined {
    const { localResidual, meanResidual, residual } = residuals;
    const isCreeping = this.maySoften && residual > SLOW_RATE * this.lastResidual;
    this.lastResidual = residual;
    const noise = STRESS_ROUNDING * this.stiffest * strainScale;
    const allowed = Math.max(this.tolerance * stressScale, noise);
    // Prescribed stresses are met as well as the balance between voxels, however good that is.
    const allowedInMean = Math.max(localResidual, TIGHTEST_TOLERANCE * stressScale, noise);
    const slack = isCreeping ? SOFTENING_SLACK : 1;
    if (localResidual <= slack * allowed && meanResidual <= allowedInMean) {
      return undefined;
    }
    const forcing = this.maySoften ? SOFTENING_FORCING : FORCING;
    return Math.max(forcing * residual, Math.min(allowed, residual) / 2);
  }
}
