import type { Point } from '../campaign/campaign.js';
import { tensorComponents, vonMises } from '../materials/mandel.js';
import { materialsByPhase } from '../materials/material.js';
import { gridOfImage, type VoxelGrid } from '../mesh/voxel/grid.js';
import { gridShape, isFibreCell } from '../mesh/voxel/shape.js';
import { voxelize } from '../mesh/voxel/voxelize.js';
import {
  type CurvePoint,
  LoadFollower,
  type LoadingRun,
} from '../solvers/voxel-loading/follow-load.js';
import type { Failure } from '../solvers/voxel-loading/state.js';
import { MAX_CUTS } from '../solvers/voxel-loading/stepping.js';
import { type Column, floatColumn, integerColumn, type Row, resultColumn } from '../table.js';
import type { Analysis, Cost, Outcome, SampleInput } from './analysis.js';
import { curveColumns, curveValues } from './curve-columns.js';
import { checkLoading, type LoadingSettings, legsOf, loadingSchema } from './loading-settings.js';

const USUAL_RESOLUTION = 32;
const SECONDS_PER_VOXEL_STEP = 6e-6;
const BYTES_PER_VOXEL = 900;

const CAUSES: Record<Failure, string> = {
  runaway: 'the strain runs away, so the stress is more than the cell can carry',
  stalled: 'the iteration finds no equilibrium within the tolerance',
};

export const loadingAnalysis: Analysis<LoadingSettings> = {
  type: 'loading',
  schema: loadingSchema,
  takesCell: true,
  check: checkLoading,
  columns: (point) => [
    integerColumn('resolution', 'Voxels along an edge'),
    integerColumn('iterations', 'Iterations of conjugate gradients, in all steps'),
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
  return [
    resultColumn('damage', '1', `Mean damage of the matrix${when}`),
    resultColumn('plasticStrain', '1', `Mean effective plastic strain of the matrix${when}`),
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

function loadingCost({ analysis, recipe }: Point<LoadingSettings>): Cost {
  const isOneLayer = recipe?.families.every(({ shape }) => shape === 'fibre');
  const voxels = (analysis.resolution ?? USUAL_RESOLUTION) ** (isOneLayer ? 2 : 3);
  const steps = legsOf(analysis).reduce((sum, leg) => sum + leg.steps, 0);
  return { seconds: SECONDS_PER_VOXEL_STEP * voxels * steps, bytes: BYTES_PER_VOXEL * voxels };
}

function runLoading(input: SampleInput<LoadingSettings>): Outcome {
  const { point, checkpoint, wantFields } = input;
  const { grid, resolution } = gridOf(input);
  const follower = new LoadFollower(
    grid,
    point.phases,
    legsOf(point.analysis),
    point.analysis.tolerance,
  );
  let run = (checkpoint?.restored as LoadingRun | undefined) ?? follower.start();
  let reason: string | undefined;
  while (reason === undefined && run.curve.length <= follower.stepCount) {
    const next = follower.next(run);
    if (typeof next === 'string') {
      const step = `step ${run.curve.length} of ${follower.stepCount}`;
      reason = `${step} did not converge, even cut to 1/${2 ** MAX_CUTS}: ${CAUSES[next]}`;
    } else {
      run = next;
      checkpoint?.save(run);
    }
  }
  const names = internalColumns(point, '').map(({ name }) => name);
  return {
    status: reason === undefined ? 'ok' : 'unconverged',
    reason,
    values: {
      resolution,
      iterations: run.iterations,
      peakStress: run.curve.reduce((most, { stress }) => Math.max(most, vonMises(stress)), 0),
      offsetYieldStress: run.offsetStress ?? null,
      ...internalValues(run.curve[run.curve.length - 1], names),
    },
    details: { curves: run.curve.map((state, step) => curveRow(state, step, names)) },
    fields: wantFields ? follower.fields(run) : undefined,
  };
}

function gridOf({ point, cell, image }: SampleInput<LoadingSettings>): {
  grid: VoxelGrid;
  resolution: number;
} {
  if (image !== undefined) {
    return { grid: gridOfImage(image), resolution: Math.max(...image.shape) };
  }
  if (cell === undefined) {
    throw new Error('loading needs a cell or an image');
  }
  const { resolution = USUAL_RESOLUTION } = point.analysis;
  return { grid: voxelize(cell, gridShape(cell.size, resolution, isFibreCell(cell))), resolution };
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
