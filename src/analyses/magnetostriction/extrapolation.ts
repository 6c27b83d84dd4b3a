// A ramp's steps as one list of numbers, for extrapolation, and how far two such lists differ.

import { COUPLED_ORDER, FIELD } from '#numerics/materials/magnetostriction';
import { tensorDistance } from '#numerics/solvers/refinement';
import type { RampStep } from '#numerics/solvers/section/magnetostriction/field-ramp';

const STRESS = COUPLED_ORDER;
const TANGENT = 2 * COUPLED_ORDER;
const FIBRE = TANGENT + COUPLED_ORDER ** 2;
const STEP_LENGTH = FIBRE + 3;

const Q11 = TANGENT + FIELD * COUPLED_ORDER;

/** Curves of one kind, by their places within a step: strains, flux densities, q11 and q12. */
const CURVE_KINDS = [
  [0, 1, 2, 3, 4, 5],
  [0, 1, 2].map((axis) => STRESS + FIELD + axis),
  [Q11, Q11 + 1],
];

/** The least scale of a curve, over the largest of its kind. Symmetry makes some curves zero. */
const MIN_SCALE = 0.03;

export function flatten(steps: RampStep[]): Float64Array {
  const numbers = steps.flatMap(({ strain, stress, tangent, fibre }) => [
    ...strain,
    ...stress,
    ...tangent,
    fibre.stress11,
    fibre.b1,
    fibre.m1,
  ]);
  return Float64Array.from(numbers);
}

export function withValues(steps: RampStep[], values: Float64Array): RampStep[] {
  return split(values).map((own, step) => ({
    ...steps[step],
    strain: own.slice(0, STRESS),
    stress: own.slice(STRESS, TANGENT),
    tangent: own.slice(TANGENT, FIBRE),
    fibre: { stress11: own[FIBRE], b1: own[FIBRE + 1], m1: own[FIBRE + 2] },
  }));
}

/** The largest change of a curve over its own peak, or of the last tangent. */
export function rampDistance(values: Float64Array, other: Float64Array): number {
  const steps = split(values);
  const changes = split(values.map((value, at) => value - other[at]));
  const peak = (of: Float64Array[], place: number) =>
    of.reduce((most, step) => Math.max(most, Math.abs(step[place])), 0);
  const tangentScale = Math.sqrt(Math.abs(steps[0][TANGENT] * steps[0][Q11 + FIELD]));
  const distances = CURVE_KINDS.flatMap((places) => {
    const largest = Math.max(...places.map((place) => peak(steps, place)));
    // Under a field across the fibres, symmetry makes both q11 and q12 zero.
    const floor = Math.max(MIN_SCALE * largest, places.includes(Q11) ? 1e-3 * tangentScale : 0);
    return places.map((place) => peak(changes, place) / Math.max(peak(steps, place), floor) || 0);
  });
  const lastTangent = (of: Float64Array) => of.subarray(TANGENT - STEP_LENGTH, FIBRE - STEP_LENGTH);
  const ofTangent = tensorDistance(lastTangent(other), lastTangent(values), { hasFloor: false });
  return Math.max(...distances, ofTangent);
}

function split(values: Float64Array): Float64Array[] {
  return Array.from({ length: values.length / STEP_LENGTH }, (_, step) =>
    values.subarray(step * STEP_LENGTH, (step + 1) * STEP_LENGTH),
  );
}
