// The columns of a field ramp, and their values. Strains come in with engineering shear.

import { COUPLED_ORDER, FIELD, MU0 } from '#numerics/materials/magnetostriction';
import { COMPONENT_NAMES, INDEX_PAIRS } from '#numerics/materials/mandel';
import type { Matrix } from '#numerics/math/matrices';
import type { RampStep } from '#numerics/solvers/section/magnetostriction/field-ramp';
import { type Column, floatColumn, integerColumn, type Row, resultColumn } from '#table';
import { curveColumns, curveValues } from '../curve-columns.js';
import { VOIGT } from '../linear/elastic-columns.js';

interface TangentEntry {
  column: Column;
  read(tangent: Matrix): number;
}

const AXES = [0, 1, 2];
const COMPONENTS = [0, 1, 2, 3, 4, 5];

const entryOf = (tangent: Matrix, row: number, column: number) =>
  tangent[COUPLED_ORDER * row + column];

/** The distinct entries of D = [C, −qᵀ; q, μ]. FVDAM keeps that symmetry only in the limit. */
const TANGENT: TangentEntry[] = [
  ...COMPONENTS.flatMap((i) =>
    COMPONENTS.slice(i).map((j) => ({
      column: resultColumn(`c${i + 1}${j + 1}`, 'Pa', `Tangent stiffness at fixed H, ${VOIGT}`),
      read: (D: Matrix) => (entryOf(D, i, j) + entryOf(D, j, i)) / 2,
    })),
  ),
  ...AXES.flatMap((i) =>
    COMPONENTS.map((j) => ({
      column: resultColumn(
        `q${i + 1}${j + 1}`,
        'N/(A m)',
        `Piezomagnetic coefficient: B${i + 1} by strain ${COMPONENT_NAMES[j]} at fixed H, ${VOIGT}`,
      ),
      read: (D: Matrix) => (entryOf(D, FIELD + i, j) - entryOf(D, j, FIELD + i)) / 2,
    })),
  ),
  ...INDEX_PAIRS.map(([i, j]) => ({
    column: resultColumn(
      `permeability${i + 1}${j + 1}`,
      '1',
      `Relative permeability: B${i + 1} by H${j + 1} at fixed strain, over μ0`,
    ),
    read: (D: Matrix) =>
      (entryOf(D, FIELD + i, FIELD + j) + entryOf(D, FIELD + j, FIELD + i)) / (2 * MU0),
  })),
];

const CURVE_TANGENT = TANGENT.filter(({ column }) =>
  ['q11', 'q12', 'permeability11'].includes(column.name),
);

const STATE_COLUMNS: Column[] = [
  ...curveColumns().slice(1),
  ...AXES.map((k) => floatColumn(`h${k + 1}`, 'A/m', `Mean magnetic field along axis ${k + 1}`)),
  ...AXES.map((k) => resultColumn(`b${k + 1}`, 'T', `Mean flux density along axis ${k + 1}`)),
  ...AXES.map((k) => resultColumn(`m${k + 1}`, 'A/m', `Mean magnetization along axis ${k + 1}`)),
  resultColumn('deltaStrain11', '1', 'The magnetostriction: strain11 less its value at step 0'),
  resultColumn('fibreStress11', 'Pa', 'Mean axial stress in the fibres'),
  resultColumn('fibreB1', 'T', 'Mean axial flux density in the fibres'),
  resultColumn('fibreM1', 'A/m', 'Mean axial magnetization in the fibres'),
];

const stableColumn = (when: string): Column => ({
  name: 'stable',
  type: 'boolean',
  unit: '',
  description: `Whether the magnetostrictive law is stable everywhere ${when}`,
});

export const RAMP_CURVE_COLUMNS: Column[] = [
  curveColumns()[0],
  ...STATE_COLUMNS,
  ...CURVE_TANGENT.map(({ column }) => column),
  stableColumn('at this step'),
  integerColumn('iterations', 'Newton iterations of this step'),
];

/** The last step's state and whole tangent. */
export const RAMP_SAMPLE_COLUMNS: Column[] = [
  ...STATE_COLUMNS,
  ...TANGENT.map(({ column }) => column),
  stableColumn('at every step'),
  integerColumn('resolution', 'The finest grid or mesh, in cells along an edge'),
  integerColumn('iterations', 'Newton iterations of all steps, on the finest section'),
  floatColumn('discretizationError', '1', 'Estimated relative error of the curves and the tangent'),
];

export function curveRows(steps: RampStep[]): Row[] {
  return steps.map(({ tangent, stable, iterations }, step) => ({
    ...stateValues(steps, step),
    ...tangentValues(CURVE_TANGENT, tangent),
    stable,
    iterations,
  }));
}

export function lastStepValues(steps: RampStep[]): Row {
  const { step: _, ...state } = stateValues(steps, steps.length - 1);
  return { ...state, ...tangentValues(TANGENT, steps[steps.length - 1].tangent) };
}

function stateValues(steps: RampStep[], step: number): Row {
  const { strain, stress, fibre } = steps[step];
  const tensorStrain = COMPONENTS.map((k) => strain[k] / (k < 3 ? 1 : 2));
  const row = curveValues(step, tensorStrain, stress);
  for (const k of AXES) {
    row[`h${k + 1}`] = strain[FIELD + k];
    row[`b${k + 1}`] = stress[FIELD + k];
    row[`m${k + 1}`] = stress[FIELD + k] / MU0 - strain[FIELD + k];
  }
  return {
    ...row,
    deltaStrain11: strain[0] - steps[0].strain[0],
    fibreStress11: orNull(fibre.stress11),
    fibreB1: orNull(fibre.b1),
    fibreM1: orNull(fibre.m1),
  };
}

function tangentValues(entries: TangentEntry[], tangent: Matrix): Row {
  return Object.fromEntries(
    entries.map(({ column, read }) => [column.name, orNull(read(tangent))]),
  );
}

function orNull(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}
