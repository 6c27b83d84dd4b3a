// A magnetic field that rises in equal steps, under a held stress, strain and temperature.

import { COUPLED_ORDER, FIELD, MU0 } from '#numerics/materials/magnetostriction';
import { type Material, particlePhase } from '#numerics/materials/material';
import { apply, type Matrix } from '#numerics/math/matrices';
import { sum } from '#numerics/math/scalars';
import type { SectionModel } from '../model.js';
import { coupledLaws, stressesOf } from './coupled-laws.js';
import {
  CoupledCell,
  type CoupledLoad,
  type CoupledState,
  type Iterate,
  type NewtonResult,
} from './coupled-newton.js';

export interface Ramp {
  /** At the last step. Its mechanical part holds from step 0. */
  load: CoupledLoad;
  temperatureChange: number;
  steps: number;
}

/** Cell means in Voigt form with engineering shear: X = [strain; H] and Y = [stress; B]. */
export interface RampStep {
  strain: Float64Array;
  stress: Float64Array;
  /** The effective dY/dX. NaN marks an entry that was not computed, or that has no meaning. */
  tangent: Matrix;
  /** Means over the fibres, without coatings; NaN if there are none. */
  fibre: { stress11: number; b1: number; m1: number };
  stable: boolean;
  iterations: number;
}

/** Plain data, from which a ramp goes on. */
export interface RampProgress {
  steps: RampStep[];
  state: CoupledState;
}

/** The components that change sign in a mirror across the fibres, relative to the others. */
const OUT_OF_PLANE = [4, 5, FIELD + 1, FIELD + 2];

/** The steps count from 0, and stop short if Newton's method fails. */
export function runRamp(
  model: SectionModel,
  materials: Material[],
  ramp: Ramp,
  progress?: RampProgress,
  onStep?: (progress: RampProgress) => void,
) {
  const axial = OUT_OF_PLANE.every((component) => ramp.load.values[component] === 0);
  const cell = new CoupledCell(model, coupledLaws(materials, ramp.temperatureChange), axial);
  const steps = [...(progress?.steps ?? [])];
  let last = cell.restore(progress?.state ?? cell.restState());
  while (last !== undefined && steps.length <= ramp.steps) {
    const load = loadAt(ramp, steps.length);
    const equilibrium =
      steps.length === 0
        ? cell.equilibrate(last, load)
        : cell.advance(last, loadAt(ramp, steps.length - 1), load);
    if (equilibrium === undefined) {
      break;
    }
    last = equilibrium.iterate;
    steps.push(rampStep(cell, equilibrium, load, steps.length === ramp.steps));
    const state = { mean: last.mean, strains: last.strains, arguments: last.arguments };
    onStep?.({ steps: [...steps], state });
  }
  return { steps, last };
}

function loadAt({ load, steps }: Ramp, step: number): CoupledLoad {
  const values = load.values.map((value, at) => (at < FIELD ? value : (value * step) / steps));
  return { ...load, values };
}

function rampStep(
  cell: CoupledCell,
  { iterate, corrections, meanChange }: NewtonResult,
  { values, byStress }: CoupledLoad,
  isLast: boolean,
): RampStep {
  const { mean, response, laws } = iterate;
  const stable = laws.stable.every(Boolean);
  const known = cell.axial ? inPlanePart(response.tangent) : response.tangent;
  const stressChange = apply(response.tangent, meanChange);
  return {
    strain: values.map((held, at) => (byStress[at] ? mean[at] + meanChange[at] : held)),
    stress: values.map((held, at) =>
      byStress[at] ? held : response.restStress[at] + stressChange[at],
    ),
    tangent: isLast && stable ? cell.fullTangent(iterate) : known,
    fibre: fibreMeans(cell.model, iterate),
    stable,
    iterations: corrections.length - 1,
  };
}

function inPlanePart(tangent: Matrix): Matrix {
  const isOut = (index: number) => OUT_OF_PLANE.includes(index % COUPLED_ORDER);
  return tangent.map((value, at) =>
    isOut(at) || isOut(Math.floor(at / COUPLED_ORDER)) ? Number.NaN : value,
  );
}

function fibreMeans(model: SectionModel, { laws, strains }: Iterate): RampStep['fibre'] {
  const stresses = stressesOf(model, laws);
  const isFibre = (phase: number) => phase === particlePhase(phase >> 1);
  const shares = model.shares.map((share, point) => (isFibre(model.phases[point]) ? share : 0));
  const fraction = sum(shares);
  const mean = (values: Float64Array, component: number) =>
    sum(shares.map((share, at) => share * values[at * COUPLED_ORDER + component])) / fraction;
  const b1 = mean(stresses, FIELD);
  return { stress11: mean(stresses, 0), b1, m1: b1 / MU0 - mean(strains, FIELD) };
}
