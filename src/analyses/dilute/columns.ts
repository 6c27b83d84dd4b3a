// The dilute concentration tensors as columns, and back.

import type { Physics } from '#numerics/materials/linear-law';
import { COMPONENT_NAMES } from '#numerics/materials/mandel';
import type { Matrix } from '#numerics/math/matrices';
import { symmetryComponents } from '#numerics/meanfield/tensors';
import { type Column, floatColumn, type Row, resultColumn } from '#table';

const STRAIN = "The particle's mean strain per far-field strain";

/** Every shape has three mirror planes, so these twelve entries are all there is. */
const STRAIN_ENTRIES = COMPONENT_NAMES.flatMap((ij, row) =>
  COMPONENT_NAMES.flatMap((kl, column) => {
    const isPresent = row === column || (row < 3 && column < 3);
    const mandelFactor = row < 3 ? 1 : 2;
    return isPresent ? [{ name: `a${ij}${kl}`, at: 6 * row + column, mandelFactor }] : [];
  }),
);

const GRADIENT_ENTRIES = [0, 1, 2].map((axis) => ({
  name: `gradient${axis + 1}`,
  at: 4 * axis,
  mandelFactor: 1,
}));

const ENTRIES = { elastic: STRAIN_ENTRIES, conduction: GRADIENT_ENTRIES };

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
  ...STRAIN_ENTRIES.map(({ name }) => floatColumn(name, '1', `${STRAIN}, tensor component`)),
];

export const ESHELBY_COLUMNS: Column[] = COMPONENT_COLUMNS.map(({ name }) =>
  resultColumn(eshelbyName(name), '1', `${name} by Eshelby's exact solution`),
);

export const GRADIENT_CONCENTRATION_COLUMNS: Column[] = GRADIENT_ENTRIES.map(({ name }, axis) =>
  resultColumn(
    name,
    '1',
    `The particle's mean temperature gradient per far-field gradient, along its axis ${axis + 1}`,
  ),
);

/** `concentration` is Mandel. */
export function concentrationValues(physics: Physics, concentration: Matrix): Row {
  const row: Row = physics.name === 'elastic' ? symmetryComponents(concentration) : {};
  for (const { name, at, mandelFactor } of ENTRIES[physics.name]) {
    row[name] = concentration[at] / mandelFactor;
  }
  return row;
}

export function concentrationOf(physics: Physics, row: Row): Matrix {
  const concentration = new Float64Array(physics.order ** 2);
  for (const { name, at, mandelFactor } of ENTRIES[physics.name]) {
    concentration[at] = Number(row[name]) * mandelFactor;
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
