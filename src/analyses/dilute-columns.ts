// The dilute concentration tensors as columns, and back.

import { COMPONENT_NAMES } from '../materials/mandel.js';
import type { Matrix } from '../math/matrices.js';
import { symmetryComponents } from '../meanfield/tensors.js';
import { type Column, floatColumn, type Row, resultColumn } from '../table.js';

const STRAIN = "The particle's mean strain per far-field strain";

/** Every shape has three mirror planes, so these twelve entries are all there is. */
const ENTRIES = COMPONENT_NAMES.flatMap((ij, row) =>
  COMPONENT_NAMES.flatMap((kl, column) => {
    const isPresent = row === column || (row < 3 && column < 3);
    const mandelFactor = row < 3 ? 1 : 2;
    return isPresent ? [{ name: `a${ij}${kl}`, at: 6 * row + column, mandelFactor }] : [];
  }),
);

const AXES = [1, 2, 3];

const COMPONENT_COLUMNS = [
  resultColumn('a0', '1', `${STRAIN}, under a change of volume`),
  resultColumn('a1', '1', `${STRAIN}, under a stretch along its axis at constant volume`),
  resultColumn('a2', '1', `${STRAIN}, under the shear 23`),
  resultColumn('a3', '1', `${STRAIN}, under the shear 12`),
  resultColumn('a4', '1', `${STRAIN}, under the shear 23 turned by 45°`),
  resultColumn('a12', '1', `${STRAIN}: the stretch that a change of volume causes`),
  resultColumn('a21', '1', `${STRAIN}: the change of volume that the stretch causes`),
];

export const STRAIN_CONCENTRATION_COLUMNS: Column[] = [
  ...COMPONENT_COLUMNS,
  ...ENTRIES.map(({ name }) => floatColumn(name, '1', `${STRAIN}, tensor component`)),
];

export const ESHELBY_COLUMNS: Column[] = COMPONENT_COLUMNS.map(({ name }) =>
  resultColumn(eshelbyName(name), '1', `${name} by Eshelby's exact solution`),
);

export const GRADIENT_CONCENTRATION_COLUMNS: Column[] = AXES.map((axis) =>
  resultColumn(
    `gradient${axis}`,
    '1',
    `The particle's mean temperature gradient per far-field gradient, along its axis ${axis}`,
  ),
);

/** `concentration` is Mandel. */
export function strainConcentrationValues(concentration: Matrix): Row {
  const row: Row = { ...symmetryComponents(concentration) };
  for (const { name, at, mandelFactor } of ENTRIES) {
    row[name] = concentration[at] / mandelFactor;
  }
  return row;
}

export function gradientConcentrationValues(concentration: Matrix): Row {
  return Object.fromEntries(AXES.map((axis) => [`gradient${axis}`, concentration[4 * (axis - 1)]]));
}

export function strainConcentrationOf(row: Row): Matrix {
  const concentration = new Float64Array(36);
  for (const { name, at, mandelFactor } of ENTRIES) {
    concentration[at] = Number(row[name]) * mandelFactor;
  }
  return concentration;
}

export function gradientConcentrationOf(row: Row): Matrix {
  const concentration = new Float64Array(9);
  for (const axis of AXES) {
    concentration[4 * (axis - 1)] = Number(row[`gradient${axis}`]);
  }
  return concentration;
}

export function eshelbyValues(concentration: Matrix): Row {
  const components = Object.entries(symmetryComponents(concentration));
  return Object.fromEntries(components.map(([name, value]) => [eshelbyName(name), value]));
}

function eshelbyName(component: string): string {
  return `eshelby${component.toUpperCase()}`;
}
