import { ELASTICITY } from '#numerics/materials/linear-law';
import { materialsByPhase } from '#numerics/materials/material';
import { sumOf } from '#numerics/math/scalars';
import type { Fields } from '#numerics/mesh/fields';
import { buildSection } from '#numerics/mesh/section/build';
import { type RayLayout, type Tessellation, tessellate } from '#numerics/mesh/section/layout';
import { solveOnSections } from '#numerics/solvers/section/levels';
import { sectionLaws } from '#numerics/solvers/section/linear';
import {
  type RampProgress,
  type RampStep,
  runRamp,
} from '#numerics/solvers/section/magnetostriction/field-ramp';
import { sectionModel } from '#numerics/solvers/section/model';
import type { Row } from '#table';
import { type Analysis, cellOf, type Outcome, type SampleInput } from '../analysis.js';
import { maxResolution, SECTION_COLUMNS, sectionCost, sectionValues } from '../section-limits.js';
import { curveRows, lastStepValues, RAMP_CURVE_COLUMNS, RAMP_SAMPLE_COLUMNS } from './columns.js';
import { flatten, rampDistance, withValues } from './extrapolation.js';
import { magneticFields } from './fields.js';
import {
  checkMagnetostriction,
  finenessOf,
  type MagnetostrictionSettings,
  magnetostrictionSchema,
  rampOf,
} from './settings.js';

/** The ramp on one section. */
interface Pass {
  steps: RampStep[];
  mesh: Row;
  fields?: Fields;
}

/** A checkpoint: the passes on coarser sections, and how far the current one has come. */
interface Progress {
  passes: Pass[];
  current: RampProgress;
}

const UNSTABLE =
  'the magnetostrictive law is unstable at some steps (see the column stable): there the ' +
  'material magnetizes by itself, and the curve follows one of several branches';

/** A Newton iteration, over a linear elastic solve: under an axial field, and under any other. */
const ITERATION_COST = { axial: 0.7, oblique: 1.6 };
const ITERATIONS_PER_STEP = 3.5;

export const magnetostrictionAnalysis: Analysis<MagnetostrictionSettings> = {
  type: 'magnetostriction',
  schema: magnetostrictionSchema,
  takesCell: true,
  check: checkMagnetostriction,
  columns: () => [...RAMP_SAMPLE_COLUMNS, ...SECTION_COLUMNS],
  detailColumns: () => ({ curves: RAMP_CURVE_COLUMNS }),

  cost(point) {
    const { solver, load } = point.analysis;
    const analysis = { ...point.analysis, ...finenessOf(point.analysis) };
    const { seconds, bytes } = sectionCost({ ...point, analysis }, solver);
    const iteration =
      load.field.h2 || load.field.h3 ? ITERATION_COST.oblique : ITERATION_COST.axial;
    return {
      seconds: seconds * iteration * ITERATIONS_PER_STEP * (load.steps + 1),
      bytes: 5 * bytes,
    };
  },

  run(input): Outcome {
    const { analysis } = input.point;
    const tessellation = tessellate(cellOf(input));
    const hasFailed = ({ steps }: Pass) => steps.length <= analysis.load.steps;
    const finest = maxResolution(analysis.type, analysis.solver);
    const refined = solveOnSections<Pass>(tessellation, finest, finenessOf(analysis), {
      solve: resumablePasses(input, tessellation),
      hasFailed,
      valuesOf: ({ steps }) => flatten(steps),
      distance: rampDistance,
    });
    const { solution, values, resolution, discretizationError } = refined;
    const steps = withValues(solution.steps, values);
    const stable = steps.every((step) => step.stable);
    const iterations = sumOf(steps, (step) => step.iterations);
    const row = { resolution, iterations, discretizationError, ...solution.mesh, stable };
    const shared = { details: { curves: curveRows(steps) }, fields: solution.fields };
    if (hasFailed(solution)) {
      return { ...shared, status: 'unconverged', reason: failureOf(steps), values: row };
    }
    const warning = [!stable && UNSTABLE, refined.warning].filter(Boolean).join('; ') || undefined;
    return { ...shared, status: 'ok', warning, values: { ...row, ...lastStepValues(steps) } };
  },
};

/** Runs the ramp on each section in turn, skipping what the checkpoint holds. */
function resumablePasses(
  { point, checkpoint, wantFields }: SampleInput<MagnetostrictionSettings>,
  tessellation: Tessellation,
): (layout: RayLayout) => Pass {
  const restored = checkpoint?.restored as Progress | undefined;
  const passes: Pass[] = [];
  const runPass = (layout: RayLayout): Pass => {
    const materials = materialsByPhase(point.phases);
    const laws = sectionLaws(ELASTICITY, materials);
    const model = sectionModel(buildSection(tessellation, layout), point.analysis.solver, laws);
    const { steps, last } = runRamp(
      model,
      materials,
      rampOf(point.analysis),
      restored?.passes.length === passes.length ? restored.current : undefined,
      (current) =>
        checkpoint?.save({ passes: passes.map(withoutFields), current } satisfies Progress),
    );
    const fields = wantFields && last ? magneticFields(model, last) : undefined;
    return { steps, mesh: sectionValues(model.section), fields };
  };
  return (layout) => {
    const pass = restored?.passes[passes.length] ?? runPass(layout);
    passes.push(pass);
    return pass;
  };
}

function withoutFields({ steps, mesh }: Pass): Pass {
  return { steps, mesh };
}

function failureOf(steps: RampStep[]): string {
  const failure = `Newton's method did not converge at step ${steps.length}`;
  return steps.at(-1)?.stable === false
    ? `${failure}: the magnetostrictive law is unstable under this load`
    : `${failure}; the magnetostrictive law may lose its stability there`;
}
