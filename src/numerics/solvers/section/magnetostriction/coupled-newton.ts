// Newton's method for a section with magnetostrictive phases. The law has no memory, so each load
// is solved in total form and nothing drifts. Each iteration is one linear cell problem, whose
// response also gives the effective tangent that corrects the free mean strains.

import { COUPLED_ORDER, FIELD } from '#numerics/materials/magnetostriction';
import { apply, combine, type Matrix, matrixOf, tryInvert } from '#numerics/math/matrices';
import {
  AXIAL_DISPLACEMENT,
  type CellResponse,
  type Fluctuation,
  PLANE_DISPLACEMENTS,
  solveCell,
} from '../cell-problem.js';
import type { SectionModel } from '../model.js';
import { type CoupledLaw, type Linearization, linearizeLaws } from './coupled-laws.js';

/** For each component, the mean of Y where `byStress` is set, else the mean of X. */
export interface CoupledLoad {
  values: Float64Array;
  byStress: boolean[];
}

/** Plain data, from which `CoupledCell.restore` goes on bit for bit. */
export interface CoupledState {
  mean: Float64Array;
  /** X at each point. */
  strains: Float64Array;
  arguments: Float64Array;
}

/** A state, with the laws and the cell's response about it. */
export interface Iterate extends CoupledState {
  laws: Linearization;
  response: CellResponse;
}

export interface NewtonResult {
  iterate: Iterate;
  /** The size of each correction, relative to the state; the last was too small to apply. */
  corrections: number[];
  /** The last correction's change of the mean X. */
  meanChange: Float64Array;
}

const MAGNETIC_POTENTIAL: Fluctuation = [FIELD + 1, FIELD + 2];
const OUT_OF_PLANE = [AXIAL_DISPLACEMENT, MAGNETIC_POTENTIAL];

const TOLERANCE = 1e-8;
const MAX_ITERATIONS = 20;
const MAX_HALVINGS = 6;

export class CoupledCell {
  private readonly group: Fluctuation[];

  /**
   * Under a load that is `axial`, the section is a mirror plane. Then the axial displacement and
   * the magnetic potential vanish, and half the unknowns are spared.
   */
  constructor(
    readonly model: SectionModel,
    private readonly laws: CoupledLaw[],
    readonly axial: boolean,
  ) {
    this.group = axial ? PLANE_DISPLACEMENTS : [...PLANE_DISPLACEMENTS, ...OUT_OF_PLANE];
  }

  /** Demagnetized and without strain. */
  restState(): CoupledState {
    const points = this.model.phases.length;
    return {
      mean: new Float64Array(COUPLED_ORDER),
      strains: new Float64Array(COUPLED_ORDER * points),
      arguments: new Float64Array(3 * points),
    };
  }

  restore(state: CoupledState): Iterate | undefined {
    const laws = linearizeLaws(this.model, this.laws, state.strains, state.arguments);
    const response = laws && solveCell(this.model, laws, [this.group]);
    return response && { ...state, arguments: laws.arguments, laws, response };
  }

  /** The effective D, with the entries that an axial load's own iterations leave out. */
  fullTangent({ laws, response }: Iterate): Matrix {
    const groups = [PLANE_DISPLACEMENTS, OUT_OF_PLANE];
    return this.axial ? solveCell(this.model, laws, groups).tangent : response.tangent;
  }

  /** Goes from the equilibrium under one load to the next, in smaller steps where it must. */
  advance(start: Iterate, from: CoupledLoad, to: CoupledLoad, depth = 0): NewtonResult | undefined {
    const direct = this.equilibrate(start, to);
    if (direct !== undefined || depth === MAX_HALVINGS) {
      return direct;
    }
    const middle = { ...to, values: combine(0.5, from.values, 0.5, to.values) };
    const first = this.advance(start, from, middle, depth + 1);
    const second = first && this.advance(first.iterate, middle, to, depth + 1);
    return (
      second && { ...second, corrections: [...first.corrections, ...second.corrections.slice(1)] }
    );
  }

  equilibrate(start: Iterate, load: CoupledLoad): NewtonResult | undefined {
    const corrections: number[] = [];
    let iterate: Iterate | undefined = start;
    while (iterate !== undefined && corrections.length < MAX_ITERATIONS) {
      const meanChange = meanCorrection(iterate, load);
      if (meanChange === undefined) {
        return undefined;
      }
      const change = iterate.response.strains(meanChange, 1);
      const strains = combine(1, iterate.strains, 1, change);
      const size = this.norm(change, iterate.response.tangent);
      corrections.push(size === 0 ? 0 : size / this.norm(strains, iterate.response.tangent));
      if (corrections[corrections.length - 1] <= TOLERANCE) {
        return { iterate, corrections, meanChange };
      }
      const mean = combine(1, iterate.mean, 1, meanChange);
      iterate = this.restore({ mean, strains, arguments: iterate.arguments });
    }
    return undefined;
  }

  /** The root of an energy, so that strains and magnetic fields weigh alike. */
  private norm(strains: Float64Array, tangent: Matrix): number {
    let sum = 0;
    for (let index = 0; index < strains.length; index++) {
      const modulus = Math.abs(tangent[(COUPLED_ORDER + 1) * (index % COUPLED_ORDER)]);
      sum += this.model.shares[Math.floor(index / COUPLED_ORDER)] * modulus * strains[index] ** 2;
    }
    return Math.sqrt(sum);
  }
}

/** The change of the mean X that meets the load, to first order. */
function meanCorrection({ mean, response }: Iterate, load: CoupledLoad) {
  const { tangent, restStress } = response;
  const change = load.values.map((value, at) => (load.byStress[at] ? 0 : value - mean[at]));
  const stress = combine(1, restStress, 1, apply(tangent, change));
  const free = load.byStress.flatMap((isFree, at) => (isFree ? [at] : []));
  const compliance = tryInvert(
    matrixOf(free.length, (i, j) => tangent[COUPLED_ORDER * free[i] + free[j]]),
  );
  if (compliance === undefined) {
    return undefined;
  }
  const lacking = free.map((at) => load.values[at] - stress[at]);
  for (const [index, value] of apply(compliance, lacking).entries()) {
    change[free[index]] = value;
  }
  return change;
}
