// Newton's method for one load increment. Every law has an incremental potential, so equilibrium
// is a minimum of energy. A line search accepts only steps that lower it, which also carries the
// iteration through softening.

import type { LawStep } from '#numerics/materials/law';
import { ELASTICITY } from '#numerics/materials/linear-law';
import type { Load } from '#numerics/materials/load-path';
import type { Phases } from '#numerics/materials/material';
import { combine, dot } from '#numerics/math/matrices';
import type { VoxelGrid } from '#numerics/mesh/voxel/grid';
import { mediumOf } from '../composite-voxels/medium.js';
import { TangentOperator } from '../wasm/tangent-operator.js';
import { Assembly, type ResponseVisitor, type VoxelMeans } from './assembly.js';
import type { CellState, Deformation, Predictor, StepFailure } from './state.js';
import { type Correction, TangentSystem } from './trust-region-cg.js';
import { type VoxelLaws, voxelLaws } from './voxel-laws.js';

const MAX_CORRECTIONS = 100;
const MAX_BACKTRACKS = 12;
const SUFFICIENT_DECREASE = 1e-4;
const ENERGY_ROUNDING = 1e-12;
/** The share of their energy tolerance by which cut voxels may put the potential off. */
const CUT_VOXEL_UNCERTAINTY = 0.01;

/** The first trust radius is the rms strain, or this many elastic corrections if that is more. */
const FIRST_RADIUS = 10;

/** A mean strain that grows by this much within one increment has run away. */
const RUNAWAY_STRAIN = 2;

/** The forcing term: the share of the residual that a linear solve may leave. */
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

interface Trial extends Deformation {
  means: VoxelMeans;
  /** The energy less the work of the prescribed stresses. */
  potential: number;
  /** How far off that may be, by rounding and by what cut voxels left undone. */
  uncertainty: number;
}

interface Increment extends LawStep {
  /** The prescribed mean stresses, and zero in the other components. */
  applied: Float64Array;
}

export class NewtonSolver {
  readonly laws: VoxelLaws;
  /** Of conjugate gradients, in all increments so far. */
  iterations = 0;
  private readonly operator: TangentOperator;
  private readonly assembly: Assembly;
  private readonly stiffest: number;

  constructor(
    grid: VoxelGrid,
    phases: Phases,
    private readonly tolerance: number,
  ) {
    const moduli = mediumOf(ELASTICITY, phases, grid.regions).laws;
    this.laws = voxelLaws(grid, phases);
    this.operator = new TangentOperator(grid.size, grid.shape, moduli[0]);
    this.assembly = new Assembly(grid.shape, this.operator.weights, this.laws.laws);
    this.stiffest = moduli.reduce((most, { bulk, shear }) => Math.max(most, bulk, shear), 0);
  }

  unloaded(): CellState {
    return {
      displacement: new Float64Array(3 * this.operator.voxelCount),
      strain: new Float64Array(6),
      stress: new Float64Array(6),
      temperatureChange: 0,
      history: new Float64Array(this.laws.historyLength),
      stressScale: 0,
    };
  }

  /** Visits each voxel with its strain and stress in `state`. */
  inspect(state: CellState, visit: ResponseVisitor): void {
    const { history: before, temperatureChange } = state;
    const step = { before, after: before.slice(), temperatureChange, energyTolerance: Infinity };
    this.assembly.evaluate(state, step, visit);
  }

  /** The state under `load`, one increment after `from`. It reuses the arrays of `guess`. */
  solve(from: CellState, load: Load, guess: Predictor): CellState | StepFailure {
    const { operator, assembly } = this;
    const { byStress, values, temperatureChange } = load;
    const applied = values.map((value, i) => (byStress[i] ? value : 0));
    const { shear } = operator.reference;
    const convergence = new Convergence(this.tolerance, this.laws.maySoften, this.stiffest, shear);
    const increment: Increment = {
      before: from.history,
      after: guess.history,
      temperatureChange,
      energyTolerance: convergence.energyTolerance(from.stressScale),
      applied,
    };
    const firstStrain = guess.strain.map((value, i) => (byStress[i] ? value : values[i]));
    let trial = this.evaluate({ displacement: guess.displacement, strain: firstStrain }, increment);
    let radius = 0;
    for (let count = 0; count < MAX_CORRECTIONS && Number.isFinite(trial.potential); count++) {
      const { displacement, strain } = trial;
      const { stress, rmsStress, rmsStrain } = trial.means;
      const stressScale = Math.max(from.stressScale, rmsStress, Math.hypot(...applied));
      const excess = combine(1, stress, -1, applied);
      const stressUnit = stressScale || 1;
      const system = new TangentSystem(operator, stressUnit, assembly.forces, excess, byStress);
      const wanted = convergence.targetResidual(system, stressScale, rmsStrain);
      if (wanted === undefined) {
        const history = increment.after;
        return { displacement, strain, stress, temperatureChange, history, stressScale };
      }
      radius ||= Math.max(rmsStrain, (FIRST_RADIUS * system.residual) / shear);
      const correction = system.solve(wanted, radius);
      this.iterations += correction.iterations;
      increment.energyTolerance = convergence.energyTolerance(stressScale);
      const found = this.lineSearch(trial, correction, increment);
      if (found === undefined) {
        return 'stalled';
      }
      trial = found.trial;
      if (Math.hypot(...trial.strain) > RUNAWAY_STRAIN + Math.hypot(...firstStrain)) {
        return 'runaway';
      }
      radius = nextRadius(radius, correction, found.stepLength);
    }
    return 'stalled';
  }

  /** Also leaves the forces in the assembly, and the tangents in the operator. */
  private evaluate(deformation: Deformation, increment: Increment): Trial {
    const means = this.assembly.evaluate(deformation, increment, this.storeTangent);
    const potential = means.energy - dot(increment.applied, deformation.strain);
    const uncertainty =
      ENERGY_ROUNDING * means.energy + CUT_VOXEL_UNCERTAINTY * increment.energyTolerance;
    return { ...deformation, means, potential, uncertainty };
  }

  private readonly storeTangent: ResponseVisitor = (voxel, _, { tangent }) => {
    this.operator.setTangent(voxel, tangent);
  };

  /** Backtracking by quadratic interpolation, until Armijo's condition holds. */
  private lineSearch(start: Trial, correction: Correction, increment: Increment) {
    let stepLength = 1;
    for (let attempt = 0; attempt < MAX_BACKTRACKS; attempt++) {
      const displacement = combine(1, start.displacement, stepLength, correction.displacement);
      const strain = combine(1, start.strain, stepLength, correction.strain);
      const trial = this.evaluate({ displacement, strain }, increment);
      const rise = trial.potential - start.potential;
      const promised = stepLength * correction.descent;
      if (rise <= start.uncertainty - SUFFICIENT_DECREASE * promised) {
        return { trial, stepLength };
      }
      stepLength *= Math.max(0.1, promised / (2 * (rise + promised)) || 0);
    }
    return undefined;
  }
}

function nextRadius(radius: number, { size, isTruncated }: Correction, stepLength: number): number {
  if (stepLength < 1) {
    return 2 * stepLength * size;
  }
  return isTruncated ? 2 * radius : radius;
}

/** When one increment may stop, and how well each of its corrections needs to be solved. */
class Convergence {
  private lastResidual = Infinity;

  constructor(
    private readonly tolerance: number,
    private readonly maySoften: boolean,
    private readonly stiffest: number,
    private readonly matrixShear: number,
  ) {}

  /**
   * For the inner iteration of cut voxels. Its last change is applied linearly, so the error is of
   * second order, unless a layer starts or stops flowing. So the bound also falls with the residual.
   */
  energyTolerance(stressScale: number): number {
    const squared = CUT_VOXEL_SHARE * this.tolerance * stressScale ** 2;
    return Math.min(squared, this.lastResidual ** 2) / this.matrixShear;
  }

  /** The residual that the next correction should reach, or undefined if none is needed. */
  targetResidual(
    system: TangentSystem,
    stressScale: number,
    strainScale: number,
  ): number | undefined {
    const { localResidual, meanResidual, residual } = system;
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
