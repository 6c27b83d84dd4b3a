// The names of the local fields that `solve --fields` writes, alike for every solver.

import { COMPONENT_NAMES } from '../../materials/mandel.js';
import type { FieldArray } from '../../solvers/fields.js';

type Values = FieldArray['values'];

/**
 * The fields under a unit mean strain in one Voigt component (engineering shear), so that the mean
 * stress is that column of the stiffness. Local strains are tensor components.
 */
export function elasticFields(
  loadCase: number,
  strain: Values,
  stress: Values,
  vonMises: Values,
): FieldArray[] {
  const load = `UnderE${COMPONENT_NAMES[loadCase]}`;
  const components = [...COMPONENT_NAMES];
  return [
    { name: `strain${load}`, components, values: strain },
    { name: `stress${load}`, components, values: stress },
    { name: `vonMises${load}`, values: vonMises },
  ];
}

/** The fields under a unit mean gradient along one axis. The flux runs against the gradient. */
export function conductionFields(axis: number, gradient: Values, flux: Values): FieldArray[] {
  const components = ['1', '2', '3'];
  return [
    { name: `gradientUnderG${axis + 1}`, components, values: gradient },
    { name: `fluxUnderG${axis + 1}`, components, values: flux },
  ];
}
