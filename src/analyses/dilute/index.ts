import type { Problem } from '#errors';
import type { Form } from '#numerics/geometry/cell';
import { proportionsOf } from '#numerics/geometry/form';
import {
  CONDUCTION,
  commonPhysics,
  ELASTICITY,
  type Physics,
} from '#numerics/materials/linear-law';
import { stiffnessOf } from '#numerics/materials/properties';
import { roundTo, sum } from '#numerics/math/scalars';
import { product } from '#numerics/math/vectors';
import { isEllipsoid } from '#numerics/meanfield/composite';
import { atResolution, planBoxes } from '#numerics/meanfield/dilute/boxes';
import {
  type DiluteSolution,
  numericalConcentration,
} from '#numerics/meanfield/dilute/concentration';
import { diluteConcentration } from '#numerics/meanfield/hill';
import { formAt } from '#numerics/packing/recipe/population';
import type { Point } from '#spec/point';
import { floatColumn, integerColumn, type Row } from '#table';
import type { Analysis, Outcome, Preview, SampleInput } from '../analysis.js';
import { checkFineness } from '../checks.js';
import {
  concentrationValues,
  ESHELBY_COLUMNS,
  eshelbyValues,
  GRADIENT_CONCENTRATION_COLUMNS,
  STRAIN_CONCENTRATION_COLUMNS,
} from './columns.js';
import { type DiluteSettings, diluteSchema } from './settings.js';

const SOLVER_COLUMNS = [
  integerColumn('resolution', 'Voxels along an edge of the finest grid'),
  integerColumn('iterations', 'Iterations of the solve that took most'),
  floatColumn('discretizationError', '1', "Estimated error, relative to the tensor's norm"),
];

const SECONDS_PER_VOXEL = 1e-6;
const BYTES_PER_VOXEL = 200;

/** The concentration tensors of one particle in endless matrix, in the particle's frame. */
export const diluteAnalysis: Analysis<DiluteSettings> = {
  type: 'dilute',
  schema: diluteSchema,
  takesCell: false,
  check: (point, preview) => [...checkFineness(point.analysis), ...check(point, preview)],
  columns(point) {
    const physics = physicsOf(point);
    return [
      ...SOLVER_COLUMNS,
      ...(physics.includes(ELASTICITY) ? STRAIN_CONCENTRATION_COLUMNS : []),
      ...(hasEshelbyTensor(point) ? ESHELBY_COLUMNS : []),
      ...(physics.includes(CONDUCTION) ? GRADIENT_CONCENTRATION_COLUMNS : []),
    ];
  },
  cost(point) {
    const { widening, refining, firstResolved } = planBoxes(formOf(point));
    const { resolution } = point.analysis;
    const finer =
      resolution === undefined
        ? refining.slice(1, Math.max(firstResolved, 3) + 1)
        : [atResolution(widening[0], resolution)];
    const voxels = [...widening, ...finer].map(({ grid }) => product(grid));
    return {
      seconds: SECONDS_PER_VOXEL * sum(voxels),
      bytes: BYTES_PER_VOXEL * Math.max(...voxels),
    };
  },
  run,
};

function check(point: Point<DiluteSettings>, { substitute }: Preview): Problem[] {
  const { recipe, phases } = point;
  const refusal = (message: string, ...path: Problem['path']) => [{ path, message }];
  if (substitute !== undefined) {
    return refusal(`the dilute analysis takes a shape, not ${substitute.noun}`, 'analysis', 'type');
  }
  if (phases.families.length !== 1 || recipe === undefined) {
    const message = 'the dilute analysis takes one family, with its shape and material';
    return refusal(message, 'particles');
  }
  if (phases.families[0].coating !== undefined) {
    return refusal('the dilute analysis takes no coating', 'particles', 0, 'coating');
  }
  if (typeof recipe.families[0].aspectRatio === 'object') {
    const message = 'the dilute analysis takes one aspect ratio; sweep it to get several';
    return refusal(message, 'particles', 0, 'aspectRatio');
  }
  if (physicsOf(point).length === 0) {
    const message = 'the matrix and the particles both need elastic constants, or a conductivity';
    const isMatrixEmpty = !phases.matrix.elasticity && phases.matrix.conductivity === undefined;
    return isMatrixEmpty
      ? refusal(message, 'matrix')
      : refusal(message, 'particles', 0, 'material');
  }
  return [];
}

function run({ point }: SampleInput<DiluteSettings>): Outcome {
  const { matrix, families } = point.phases;
  const { accuracy, resolution } = point.analysis;
  const [particle, form] = [families[0].material, formOf(point)];
  const values: Row = {};
  const solutions = physicsOf(point).map((physics) => {
    const problem = { physics, form, particle, matrix, accuracy, resolution };
    const solution = numericalConcentration(problem);
    Object.assign(values, concentrationValues(physics, solution.concentration));
    return solution;
  });
  if (hasEshelbyTensor(point)) {
    const aspectRatio = form.shape === 'fibre' ? Infinity : proportionsOf(form).aspectRatio;
    const exact = diluteConcentration(stiffnessOf(particle), aspectRatio, stiffnessOf(matrix));
    Object.assign(values, eshelbyValues(exact));
  }
  values.resolution = Math.max(...solutions.map(({ resolution }) => resolution));
  values.iterations = Math.max(...solutions.map(({ iterations }) => iterations));
  const errors = solutions.flatMap(({ error }) => error ?? []);
  values.discretizationError = errors.length === 0 ? null : Math.max(...errors);
  if (!solutions.every(({ isConverged }) => isConverged)) {
    const reason = `the solver did not converge in ${values.iterations} iterations`;
    return { status: 'unconverged', reason, values };
  }
  const warning = solutions.map((solution) => warningOf(solution, accuracy)).find(Boolean);
  return { status: 'ok', warning, values };
}

function warningOf({ error, isResolved }: DiluteSolution, accuracy = Infinity): string | undefined {
  if (!isResolved) {
    return "the finest grid does not resolve the particle's smallest feature";
  }
  const percent = (share: number) => `${roundTo(100 * share, 2)}%`;
  return error !== null && error > accuracy
    ? `the estimated error is ${percent(error)}, above the ${percent(accuracy)} wanted`
    : undefined;
}

function formOf({ recipe }: Point): Form {
  if (recipe === undefined) {
    throw new Error('the dilute analysis needs the shape of the particles');
  }
  return formAt(recipe.families[0], 0);
}

function physicsOf({ phases: { matrix, families } }: Point): Physics[] {
  return commonPhysics([matrix, families[0]?.material ?? {}]);
}

function hasEshelbyTensor(point: Point): boolean {
  const shape = point.recipe?.families[0].shape;
  return shape !== undefined && isEllipsoid(shape) && physicsOf(point).includes(ELASTICITY);
}
