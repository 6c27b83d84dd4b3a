import { capitalize } from '#formats/text/names';
import { stepsOf } from '#numerics/materials/load-path';
import { tensorComponents, vonMises } from '#numerics/materials/mandel';
import { materialsByPhase } from '#numerics/materials/material';
import {
  hasVariable,
  type NamedVariable,
  reportedVariables,
} from '#numerics/materials/nonlinear-laws';
import { percent } from '#numerics/solvers/refinement';
import {
  type CurvePoint,
  MAX_CUTBACKS,
  type PhaseMeans,
} from '#numerics/solvers/voxel/nonlinear/load-stepping';
import {
  type LoadingCheckpoint,
  solveLoading,
} from '#numerics/solvers/voxel/nonlinear/solve-loading';
import type { StepFailure } from '#numerics/solvers/voxel/nonlinear/state';
import type { Point } from '#spec/point';
import { type Column, floatColumn, integerColumn, type Row, resultColumn } from '#table';
import type { Analysis, Outcome, SampleInput } from '../analysis.js';
import { curveColumns, curveValues } from '../curve-columns.js';
import { gridFault, gridsOf, loadingCost } from './grids.js';
import { checkLoading, type LoadingSettings, legsOf, loadingSchema } from './settings.js';

/** Without an `accuracy`, a larger estimated error gets a warning. */
const USUAL_ACCURACY = 0.05;

const CAUSES: Record<StepFailure, string> = {
  runaway: 'the strain runs away, so the stress is more than the cell can carry',
  stalled: 'the iteration finds no equilibrium within the tolerance',
};

export const loadingAnalysis: Analysis<LoadingSettings> = {
  type: 'loading',
  schema: loadingSchema,
  takesCell: true,
  check(point, preview) {
    const message = gridFault(point, preview);
    const sizeProblems = message ? [{ path: ['analysis', 'resolution'], message }] : [];
    return [...checkLoading(point, preview), ...sizeProblems];
  },
  columns: (point) => [
    integerColumn('resolution', 'The finest grid, in voxels along an edge'),
    integerColumn('iterations', 'Iterations of conjugate gradients, in all steps on that grid'),
    floatColumn('discretizationError', '1', 'Estimated relative error of the curve'),
    resultColumn('peakStress', 'Pa', 'Largest von Mises stress of the curve'),
    resultColumn('offsetYieldStress', 'Pa', 'Von Mises stress at 0.2 % inelastic strain'),
    ...internalColumns(point, ' at the last step'),
  ],
  detailColumns: (point) => ({
    curves: [
      ...curveColumns(),
      resultColumn('vonMises', 'Pa', 'Von Mises value of the mean stress'),
      ...internalColumns(point, ''),
      floatColumn('temperatureChange', 'K', 'Change from the stress-free temperature'),
    ],
  }),
  cost: loadingCost,
  run: runLoading,
};

/** The mean of an internal variable over the matrix, or over all other phases. */
interface VariableMean {
  column: string;
  variable: NamedVariable;
  over: keyof PhaseMeans;
}

function variableMeans({ phases }: Point<LoadingSettings>): VariableMean[] {
  const [matrix, ...others] = materialsByPhase(phases);
  const variables = reportedVariables([matrix, ...others]);
  // Summaries show the first results, so the matrix's own law leads.
  const leading = variables.filter(({ name }) => hasVariable([matrix], name));
  const means: VariableMean[] = [];
  for (const variable of new Set([...leading, ...variables])) {
    means.push({ column: variable.name, variable, over: 'matrix' });
  }
  for (const variable of variables.filter(({ name }) => hasVariable(others, name))) {
    means.push({ column: `particle${capitalize(variable.name)}`, variable, over: 'particles' });
  }
  return means;
}

function internalColumns(point: Point<LoadingSettings>, when: string): Column[] {
  return variableMeans(point).map(({ column, variable: { unit, noun }, over }) => {
    const phases = over === 'matrix' ? 'the matrix' : 'all other phases';
    return resultColumn(column, unit, `Mean ${noun} of ${phases}${when}`);
  });
}

function runLoading(input: SampleInput<LoadingSettings>): Outcome {
  const { point, checkpoint, wantFields } = input;
  const { tolerance, accuracy = USUAL_ACCURACY } = point.analysis;
  const legs = legsOf(point.analysis);
  const { curve, offsetStress, resolution, iterations, error, failure, fields } = solveLoading(
    { phases: point.phases, legs, tolerance, accuracy, wantFields, ...gridsOf(input) },
    (checkpoint?.restored ?? undefined) as LoadingCheckpoint | undefined,
    (state) => checkpoint?.save(state),
  );
  const means = variableMeans(point);
  const failedStep = `step ${curve.length} of ${stepsOf(legs)}`;
  const missed = `the curve's discretization error is above ${percent(accuracy, 3)} on a grid of ${resolution}; a higher analysis.maxResolution allows finer grids`;
  return {
    status: failure ? 'unconverged' : 'ok',
    reason:
      failure &&
      `${failedStep} did not converge, even cut to 1/${2 ** MAX_CUTBACKS}: ${CAUSES[failure]}`,
    warning: error !== null && error > accuracy ? missed : undefined,
    values: {
      resolution,
      iterations,
      discretizationError: error,
      peakStress: curve.reduce((most, { stress }) => Math.max(most, vonMises(stress)), 0),
      offsetYieldStress: offsetStress ?? null,
      ...internalValues(curve[curve.length - 1], means),
    },
    details: { curves: curve.map((state, step) => curveRow(state, step, means)) },
    fields,
  };
}

function internalValues(state: CurvePoint, means: VariableMean[]): Row {
  return Object.fromEntries(
    means.map(({ column, variable, over }) => [column, state[variable.name][over]]),
  );
}

function curveRow(state: CurvePoint, step: number, means: VariableMean[]): Row {
  return {
    ...curveValues(step, tensorComponents(state.strain), tensorComponents(state.stress)),
    vonMises: vonMises(state.stress),
    ...internalValues(state, means),
    temperatureChange: state.temperatureChange,
  };
}
