// What the elastic and conduction analyses share: their fields, checks, solvers and other columns.

import { z } from 'zod';
import type { Problem } from '#errors';
import type { Cell } from '#numerics/geometry/cell';
import type { Physics } from '#numerics/materials/linear-law';
import { DEFAULT_ACCURACY } from '#numerics/solvers/refinement';
import { choice, flag, share, whole } from '#spec/field-types';
import type { Point } from '#spec/point';
import { type Column, floatColumn, integerColumn, type Row } from '#table';
import type { Analysis } from '../analysis.js';
import { checkFineness, materialsWithPaths } from '../checks.js';
import { femSolver } from './fem/index.js';
import { phaseStressColumns } from './phase-stress.js';
import { sectionSolver } from './section/index.js';
import type { LinearSettings, LinearSolution, LinearSolver } from './solver.js';
import { voxelSolver } from './voxel/index.js';

const SOLVERS: Record<LinearSettings['solver'], LinearSolver> = {
  voxel: voxelSolver,
  fem: femSolver,
  rpim: sectionSolver('rpim'),
  fvdam: sectionSolver('fvdam'),
};

const SECTION_FEM = sectionSolver('fem');

const SOLUTION_COLUMNS = [
  integerColumn('resolution', 'The finest grid in cells along an edge, or mesh in tetrahedra'),
  integerColumn('iterations', 'Iterations of the linear solver'),
  floatColumn('discretizationError', '1', 'Estimated relative error of the tensor'),
];

interface LinearResults {
  description: string;
  /** The physics' property, as a message asks for it. */
  needs: string;
  columns(point: Point): Column[];
  values(solution: LinearSolution, point: Point): Row;
}

export function linearAnalysis(physics: Physics, results: LinearResults): Analysis<LinearSettings> {
  return {
    type: physics.name,
    schema: linearSchema(physics.name, results.description),
    takesCell: true,
    check(point, preview) {
      const message = `the ${physics.name} analysis needs ${results.needs} here`;
      const problems: Problem[] = materialsWithPaths(point.phases)
        .filter(({ material }) => material[physics.property] === undefined)
        .map(({ path }) => ({ path, message }));
      problems.push(...checkFineness(point.analysis));
      return problems.length > 0 ? problems : solverOf(point).check(point, preview);
    },
    columns: (point) => [
      ...results.columns(point),
      ...SOLUTION_COLUMNS,
      ...solverOf(point).columns,
      ...(point.analysis.phaseStress ? phaseStressColumns(point.phases) : []),
    ],
    cost: (point, preview) => solverOf(point).cost(point, preview),
    meshing: (point, cell) => solverOf(point, cell).meshing?.(point),
    run(input) {
      const solution = solverOf(input.point, input.microstructure?.cell).solve(input);
      const { resolution, iterations, discretizationError, unconverged, warning, fields } =
        solution;
      const own = results.values(solution, input.point);
      const values = { ...own, resolution, iterations, discretizationError, ...solution.values };
      const status = unconverged === undefined ? 'ok' : 'unconverged';
      return { status, reason: unconverged, warning, values, fields };
    },
  };
}

/** Finite elements on a cell of fibres alone need only its section. */
function solverOf({ analysis, recipe }: Point<LinearSettings>, cell?: Cell): LinearSolver {
  const forms = recipe?.families ?? cell?.particles ?? [];
  const isFibres = forms.length > 0 && forms.every(({ shape }) => shape === 'fibre');
  return analysis.solver === 'fem' && isFibres ? SECTION_FEM : SOLVERS[analysis.solver];
}

function linearSchema(type: LinearSettings['type'], description: string) {
  const options: z.ZodRawShape = Object.assign(
    {},
    ...Object.values(SOLVERS).map(({ options }) => options),
  );
  const fields = z.strictObject({
    ...options,
    type: z.literal(type).describe(description),
    solver: choice(['voxel', 'fem', 'rpim', 'fvdam'])
      .default('voxel')
      .describe('The discretization'),
    accuracy: share({ min: 1e-5, max: 0.5 })
      .optional()
      .describe('The relative discretization error wanted; 0.5 % unless there is a resolution'),
    resolution: whole({ min: 1 }).optional().describe('One fixed grid, not extrapolated'),
    ...(type === 'elastic' && {
      phaseStress: flag().optional().describe("Adds each phase's mean and 99th-percentile stress"),
    }),
  });
  const withDefault = fields.overwrite((settings) =>
    settings.resolution === undefined ? { accuracy: DEFAULT_ACCURACY, ...settings } : settings,
  );
  return withDefault as unknown as z.ZodType<LinearSettings>;
}
