// What the analyses that follow a load have in common: the load's components and the curve's.

import { z } from 'zod';
import { COMPONENT_NAMES } from '#numerics/materials/mandel';
import { quantity, whole } from '#spec/field-types';
import { type Column, integerColumn, type Row, resultColumn } from '#table';

type ComponentName = (typeof COMPONENT_NAMES)[number];

export type StrainComponents = Partial<Record<`e${ComponentName}`, number>>;
export type StressComponents = Partial<Record<`s${ComponentName}`, number>>;

const MAX_STEPS = 100_000;

export const strainSchema: z.ZodType<StrainComponents> = componentsSchema('e', (name) =>
  quantity('number', { min: -1, max: 1 }).optional().describe(`Tensor strain ${name}.`),
);

export const stressSchema: z.ZodType<StressComponents> = componentsSchema('s', (name) =>
  quantity('stress').optional().describe(`Stress ${name}; tension is positive.`),
);

export function stepsSchema(usual: number) {
  return whole({ min: 1, max: MAX_STEPS }).default(usual).describe('The number of equal steps.');
}

/** `step`, `strain11` … `strain12` and `stress11` … `stress12`. */
export function curveColumns(): Column[] {
  return [
    integerColumn('step', 'Load step, from 0'),
    ...COMPONENT_NAMES.map((name) =>
      resultColumn(`strain${name}`, '1', `Mean strain ${name} (tensor component)`),
    ),
    ...COMPONENT_NAMES.map((name) => resultColumn(`stress${name}`, 'Pa', `Mean stress ${name}`)),
  ];
}

/** Takes plain tensor components, not Mandel ones, in the order 11 22 33 23 13 12. */
export function curveValues(
  step: number,
  strain: ArrayLike<number>,
  stress: ArrayLike<number>,
): Row {
  return Object.fromEntries([
    ['step', step],
    ...COMPONENT_NAMES.map((name, index) => [`strain${name}`, strain[index]]),
    ...COMPONENT_NAMES.map((name, index) => [`stress${name}`, stress[index]]),
  ]);
}

function componentsSchema(prefix: string, field: (name: string) => z.ZodType<number | undefined>) {
  return z.strictObject(
    Object.fromEntries(COMPONENT_NAMES.map((name) => [`${prefix}${name}`, field(name)])),
  );
}
