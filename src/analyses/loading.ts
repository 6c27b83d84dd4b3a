import type { Point } from '../campaign/campaign.js';
import { tensorComponents, vonMises } from '../materials/mandel.js';
import { materialsByPhase } from '../materials/material.js';
import type { CurvePoint } from '../solvers/voxel-loading/follow-load.js';
import { stepsOf } from '../solvers/voxel-loading/load-path.js';
import { type LoadingCheckpoint, solveLoading } from '../solvers/voxel-loading/solve-loading.js';
import type { Failure } from '../solvers/voxel-loading/state.js';
import { MAX_CUTS } from '../solvers/voxel-loading/stepping.js';
import { type Column, floatColumn, integerColumn, type Row, resultColumn } from '../table.js';
import type { Analysis, Outcome, SampleInput } from './analysis.js';
import { curveColumns, curveValues } from './curve-columns.js';
import { gridFault, gridsOf, loadingCost } from './loading-grids.js';
import { checkLoading, type LoadingSettings, legsOf, loadingSchema } from './loading-settings.js';

/** Without an `accuracy`, a larger estimated error gets a warning. */
const USUAL_ACCURACY = 0.05;

const CAUSES: Record<Failure, string> = {
  runaway: 'the strain runs away, so the stress is more than the cell can carry',
  stalled: 'the iteration finds no equilibrium within the tolerance',
};

export const loadingAnalysis: Analysis<LoadingSettings> = {
  type: 'loading',
  schema: loadingSchema,
  takesCell: true,
  check(point) {
    const message = gridFault(point);
    const sizeProblems = message ? [{ path: ['analysis', 'resolution'], message }] : [];
    return [...checkLoading(point), ...sizeProblems];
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

function internalColumns({ phases }: Point<LoadingSettings>, when: string): Column[] {
  const others = materialsByPhase(phases).slice(1);
  const damaged = resultColumn('damage', '1', `Mean damage of the matrix${when}`);
  const flowed = resultColumn(
    'plasticStrain',
    '1',
    `Mean effective plastic strain of the matrix${when}`,
  );
  return [
    // Summaries show the first results, so the matrix's own law leads.
    ...(phases.matrix.plasticity ? [flowed, damaged] : [damaged, flowed]),
    ...(others.some(({ damage }) => damage)
      ? [resultColumn('particleDamage', '1', `Mean damage of all other phases${when}`)]
      : []),
    ...(others.some(({ plasticity }) => plasticity)
      ? [
          resultColumn(
            'particlePlasticStrain',
            '1',
            `Mean effective plastic strain of all other phases${when}`,
          ),
        ]
      : []),
  ];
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
  const names = internalColumns(point, '').map(({ name }) => name);
  const failedStep = `step ${curve.length} of ${stepsOf(legs)}`;
  return {
    status: failure ? 'unconverged' : 'ok',
    reason:
      failure &&
      `${failedStep} did not converge, even cut to 1/${2 ** MAX_CUTS}: ${CAUSES[failure]}`,
    warning:
      error !== null && error > accuracy ? coarseGridWarning(resolution, accuracy) : undefined,
    values: {
      resolution,
      iterations,
      discretizationError: error,
      peakStress: curve.reduce((most, { stress }) => Math.max(most, vonMises(stress)), 0),
      offsetYieldStress: offsetStress ?? null,
      ...internalValues(curve[curve.length - 1], names),
    },
    details: { curves: curve.map((state, step) => curveRow(state, step, names)) },
    fields,
  };
}

function coarseGridWarning(resolution: number, accuracy: number): string {
  const percent = Number((100 * accuracy).toPrecision(3));
  return `the curve's discretization error is above ${percent} % on a grid of ${resolution}; a higher analysis.maxResolution allows finer grids`;
}

function internalValues({ damage, plasticStrain }: CurvePoint, names: string[]): Row {
  const values: Row = {
    damage: damage.matrix,
    plasticStrain: plasticStrain.matrix,
    particleDamage: damage.particles,
    particlePlasticStrain: plasticStrain.particles,
  };
  return Object.fromEntries(names.map((name) => [name, values[name]]));
}

function curveRow(state: CurvePoint, step: number, names: string[]): Row {
  return {
    ...curveValues(step, tensorComponents(state.strain), tensorComponents(state.stress)),
    vonMises: vonMises(state.stress),
    ...internalValues(state, names),
    temperatureChange: state.temperatureChange,
  };
}
