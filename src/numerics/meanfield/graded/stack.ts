// The layers together. Each carries the same stress along the thickness and is free sideways.

import { OFFSET_STRAIN } from '#numerics/materials/load-path';
import type { Plasticity } from '#numerics/materials/plasticity';
import { findRoot } from '#numerics/math/roots';
import {
  axialCompliance,
  flowOf,
  type GradedLayer,
  lateralCompliance,
  type MaterialPair,
} from './layer.js';

export interface Stack {
  pair: MaterialPair;
  layers: GradedLayer[];
  constants: ReturnType<typeof overallConstants>;
  /** Absent if the matrix stays elastic. */
  plasticity?: Plasticity;
  temperatureChange: number;
}

/** Plastic strains have one entry for each layer. */
export interface StackState {
  stress: number;
  /** The matrix's effective plastic strain, which hardens it. */
  effective: Float64Array;
  axial: Float64Array;
  lateral: Float64Array;
}

/** The flow direction is taken as fixed while the stress grows by this share. */
const STRESS_INCREMENT = 0.01;

/** A stack that has not yielded at this multiple of the yield stress has no matrix to speak of. */
const MAX_STRENGTHENING = 1e6;

export function average(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) {
    sum += values[index];
  }
  return sum / values.length;
}

export function overallConstants(layers: GradedLayer[]) {
  return {
    axialCompliance: average(layers.map(axialCompliance)),
    lateralCompliance: average(layers.map(lateralCompliance)),
    cte: average(layers.map(({ cte }) => cte)),
  };
}

/** The mean total strain, counted from before the temperature change. */
export function overallStrain(
  { constants, temperatureChange }: Stack,
  { stress, axial, lateral }: StackState,
) {
  const thermal = constants.cte * temperatureChange;
  return {
    axial: constants.axialCompliance * stress + thermal + average(axial),
    lateral: constants.lateralCompliance * stress + thermal + average(lateral),
  };
}

/** The state after the temperature change, at zero stress. */
export function heatedState(stack: Stack): StackState {
  const none = new Float64Array(stack.layers.length);
  return increment(stack, { stress: 0, effective: none, axial: none, lateral: none }, 0);
}

/** The state after the stress has moved on, away from zero, to `stress`. */
export function loadTo(stack: Stack, from: StackState, stress: number): StackState {
  let state = from;
  while (state.stress !== stress) {
    const next = Math.abs(state.stress) + stressIncrement(stack, state);
    state = increment(stack, state, next < Math.abs(stress) ? Math.sign(stress) * next : stress);
  }
  return state;
}

/** The state in tension at which the plastic strain has grown by 0.2 % since `heated`. */
export function offsetState(stack: Stack, heated: StackState): StackState | undefined {
  if (stack.plasticity === undefined) {
    return undefined;
  }
  const target = average(heated.axial) + OFFSET_STRAIN;
  const limit = MAX_STRENGTHENING * stressScale(stack.plasticity);
  let state = heated;
  while (state.stress < limit) {
    const before = state;
    state = increment(stack, before, before.stress + stressIncrement(stack, before));
    if (average(state.axial) >= target) {
      const excess = (stress: number) => average(increment(stack, before, stress).axial) - target;
      return increment(stack, before, findRoot(excess, before.stress, state.stress));
    }
  }
  return undefined;
}

function stressScale({ yieldStress, h, q }: Plasticity): number {
  return yieldStress + h * OFFSET_STRAIN ** q;
}

function stressIncrement({ plasticity }: Stack, { stress }: StackState): number {
  if (plasticity === undefined) {
    return Infinity;
  }
  return STRESS_INCREMENT * Math.max(Math.abs(stress), stressScale(plasticity));
}

/** The stress is prescribed, so hardening is explicit. Flow follows its direction at mid-step. */
function increment(stack: Stack, from: StackState, stress: number): StackState {
  const { pair, layers, plasticity, temperatureChange } = stack;
  if (plasticity === undefined) {
    return { ...from, stress };
  }
  const effective = from.effective.slice();
  const axial = from.axial.slice();
  const lateral = from.lateral.slice();
  layers.forEach((layer, index) => {
    const { effectiveStress } = flowOf(pair, layer, stress, temperatureChange);
    const hardening = effectiveStress - plasticity.yieldStress;
    const needed = hardening > 0 ? (hardening / plasticity.h) ** (1 / plasticity.q) : 0;
    const growth = needed - effective[index];
    if (growth > 0) {
      const flow = flowOf(pair, layer, (from.stress + stress) / 2, temperatureChange);
      effective[index] += growth;
      axial[index] += growth * flow.axial;
      lateral[index] += growth * flow.lateral;
    }
  });
  return { stress, effective, axial, lateral };
}
