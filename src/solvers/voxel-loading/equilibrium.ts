// One load increment. Both laws have a potential, so equilibrium is a minimum of energy, and
// Newton's method can be held to steps that lower it. That carries it through softening as well.

import type { LawStep } from '../../materials/law.js';
import type { Phases } from '../../materials/material.js';
import { dot } from '../../math/matrices.js';
import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import { mediumOf } from '../voxel/medium.js';
import { Assembly, type Balance, type VoxelVisitor } from './assembly.js';
import { Convergence } from './convergence.js';
import { type Correction, LinearizedBalance } from './correction.js';
import type { Load } from './load-path.js';
import { type CellState, type Deformation, type Failure, type Guess, moved } from './state.js';
import { TangentOperator } from './tangent-operator.js';
import { type VoxelLaws, voxelLaws } from './voxel-laws.js';

const MAX_CORRECTIONS = 100;
const MAX_BACKTRACKS = 12;
const SUFFICIENT_DECREASE = 1e-4;
const ENERGY_ROUNDING = 1e-12;
const CUT_VOXEL_DOUBT = 0.01;

/** The first trust region holds the strain in the cell, or this many elastic corrections. */
const FIRST_REACH = 10;

/** Mean strains that are this much larger than the prescribed ones have run away. */
const RUNAWAY_STRAIN = 2;

interface Trial extends Deformation {
  balance: Balance;
  /** The energy less the work of the prescribed stresses. */
  potential: number;
  /** How far off that may be, by rounding and by what cut voxels left undone. */
  uncertainty: number;
}

interface Increment extends LawStep {
  /** The prescribed mean stresses, and zero in the other components. */
  applied: Float64Array;
}

export class Equilibrium {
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
    const moduli = mediumOf('elastic', phases, grid.regions).laws;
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

  /** Shows each voxel's strain and stress. */
  inspect(state: CellState, visit: VoxelVisitor): void {
    const { history: before, temperatureChange } = state;
    const step = { before, after: before.slice(), temperatureChange, energyTolerance: Infinity };
    this.assembly.evaluate(state, step, visit);
  }

  /** The state under `load`, one increment after `from`. It takes the arrays of `guess` over. */
  solve(from: CellState, load: Load, guess: Guess): CellState | Failure {
    const { operator, assembly } = this;
    const { byStress, values, temperatureChange } = load;
    const applied = values.map((value, i) => (byStress[i] ? value : 0));
    const maySoften = this.laws.carriers.damage.places.length > 0;
    const convergence = new Convergence(
      this.tolerance,
      maySoften,
      this.stiffest,
      operator.reference.shear,
    );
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
      const { stress, rmsStress, rmsStrain } = trial.balance;
      const stressScale = Math.max(from.stressScale, rmsStress, Math.hypot(...applied));
      const excess = moved(stress, applied, -1);
      const system = new LinearizedBalance(
        operator,
        stressScale || 1,
        assembly.forces,
        excess,
        byStress,
      );
      const wanted = convergence.nextGoal(system, stressScale, rmsStrain);
      if (wanted === undefined) {
        return {
          displacement,
          strain,
          stress,
          temperatureChange,
          history: increment.after,
          stressScale,
        };
      }
      radius ||= Math.max(rmsStrain, (FIRST_REACH * system.residual) / operator.reference.shear);
      const correction = system.solve(wanted, radius);
      this.iterations += correction.iterations;
      increment.energyTolerance = convergence.energyTolerance(stressScale);
      const found = this.searchLine(trial, correction, increment);
      if (found === undefined) {
        return 'stalled';
      }
      trial = found.trial;
      if (Math.hypot(...trial.strain) > RUNAWAY_STRAIN + Math.hypot(...firstStrain)) {
        return 'runaway';
      }
      radius = nextRadius(radius, correction, found.share);
    }
    return 'stalled';
  }

  /** Also leaves the forces in the assembly, and the tangents in the operator. */
  private evaluate(deformation: Deformation, increment: Increment): Trial {
    const balance = this.assembly.evaluate(deformation, increment, this.storeTangent);
    const potential = balance.energy - dot(increment.applied, deformation.strain);
    const uncertainty =
      ENERGY_ROUNDING * balance.energy + CUT_VOXEL_DOUBT * increment.energyTolerance;
    return { ...deformation, balance, potential, uncertainty };
  }

  private readonly storeTangent: VoxelVisitor = (voxel, _, { tangent }) => {
    this.operator.setTangent(voxel, tangent);
  };

  /** Takes as much of the correction as lowers the potential, backing up along a parabola. */
  private searchLine(start: Trial, correction: Correction, increment: Increment) {
    let share = 1;
    for (let attempt = 0; attempt < MAX_BACKTRACKS; attempt++) {
      const displacement = moved(start.displacement, correction.displacement, share);
      const strain = moved(start.strain, correction.strain, share);
      const trial = this.evaluate({ displacement, strain }, increment);
      const rise = trial.potential - start.potential;
      const promised = share * correction.descent;
      if (rise <= start.uncertainty - SUFFICIENT_DECREASE * promised) {
        return { trial, share };
      }
      share *= Math.max(0.1, promised / (2 * (rise + promised)) || 0);
    }
    return undefined;
  }
}

function nextRadius(radius: number, { size, isCutShort }: Correction, share: number): number {
  if (share < 1) {
    return 2 * share * size;
  }
  return isCutShort ? 2 * radius : radius;
}
