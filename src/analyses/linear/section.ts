// The elastic and conduction analyses on the section of a fibre cell.

import { InputError } from '../../errors.js';
import { MANDEL_WEIGHTS, stiffnessFromVoigt } from '../../materials/mandel.js';
import { isIsotropic, materialsByPhase } from '../../materials/material.js';
import { hasExpansion } from '../../materials/properties.js';
import { apply, invert, symmetrize } from '../../math/matrices.js';
import { buildSection } from '../../mesh/section/build.js';
import { outlineOf } from '../../mesh/section/layout.js';
import type { CellResponse } from '../../solvers/section/cell-problem.js';
import { solveConduction, solveElastic } from '../../solvers/section/linear.js';
import { conductionLaws, elasticLaws, type LinearLaw } from '../../solvers/section/linear-laws.js';
import { modelOf, type SectionMethod, type SectionModel } from '../../solvers/section/model.js';
import { type Study, solveRefined, tensorDistance } from '../../solvers/section/refinement.js';
import type { SampleInput } from '../analysis.js';
import { phaseStressColumns } from './phase-stress.js';
import {
  conductionSectionFields,
  elasticSectionFields,
  type SolvedSection,
  sectionPhaseStress,
} from './section-fields.js';
import {
  checkSection,
  maxResolution,
  requireCell,
  SECTION_COLUMNS,
  sectionCost,
  sectionValues,
} from './section-limits.js';
import type {
  ConductionSolution,
  ElasticSolution,
  LinearSettings,
  LinearSolver,
} from './solver.js';

type Input = SampleInput<LinearSettings>;

interface LinearProblem {
  laws: LinearLaw[];
  solve(model: SectionModel, laws: LinearLaw[]): CellResponse;
  valuesOf(response: CellResponse): Float64Array;
  distance(values: Float64Array, other: Float64Array): number;
}

/** The elastic values are the Voigt stiffness, then the free strain per kelvin. */
const EXPANSION = 36;

const LOCKING_POISSON = 0.46;

/** A section takes less time to mesh than to ship, so it is no meshing step of its own. */
export function sectionSolver(method: SectionMethod): LinearSolver {
  return {
    options: {},
    check: (point) => checkSection(point, method),
    columns: ({ analysis, phases }) => [
      ...SECTION_COLUMNS,
      ...(analysis.phaseStress ? phaseStressColumns(phases) : []),
    ],
    cost: (point) => sectionCost(point, method),
    elastic: (input) => elastic(input, method),
    conduction: (input) => conduction(input, method),
  };
}

function elastic(input: Input, method: SectionMethod): ElasticSolution {
  const { phases, analysis } = input.point;
  const laws = elasticLaws(materialsByPhase(phases));
  const expands = hasExpansion(phases);
  const { solved, tensors, common } = refined(input, method, {
    laws,
    solve: solveElastic,
    valuesOf({ tangent, restStress }) {
      const expansion = apply(invert(tangent), restStress).map((value) => (expands ? -value : 0));
      return Float64Array.of(...symmetrize(tangent), ...expansion);
    },
    distance: elasticDistance,
  });
  const expansion = tensors.slice(EXPANSION).map((value, k) => value / MANDEL_WEIGHTS[k]);
  return {
    ...common,
    stiffness: stiffnessFromVoigt(tensors.slice(0, EXPANSION)),
    expansion: expands ? expansion : undefined,
    warning:
      [common.warning, lockingWarning(input, method, common.discretizationError)]
        .filter(Boolean)
        .join('; ') || undefined,
    values: { ...common.values, ...(analysis.phaseStress && sectionPhaseStress(solved, phases)) },
    fields: input.wantFields ? elasticSectionFields(solved) : undefined,
  };
}

function conduction(input: Input, method: SectionMethod): ConductionSolution {
  const laws = conductionLaws(materialsByPhase(input.point.phases));
  const { solved, tensors, common } = refined(input, method, {
    laws,
    solve: solveConduction,
    valuesOf: ({ tangent }) => symmetrize(tangent),
    distance: tensorDistance,
  });
  const fields = input.wantFields ? conductionSectionFields(solved) : undefined;
  return { ...common, conductivity: tensors, fields };
}

function refined({ point, cell }: Input, method: SectionMethod, problem: LinearProblem) {
  // With a cell file, fem is not known to take a section until now.
  const [refusal] = checkSection(point, method);
  if (refusal !== undefined) {
    throw new InputError(refusal.message);
  }
  const { laws, distance } = problem;
  const outline = outlineOf(requireCell(cell));
  const study: Study<SolvedSection> = {
    solve(layout) {
      const model = modelOf(buildSection(outline, layout), method, laws);
      return { model, laws, response: problem.solve(model, laws) };
    },
    valuesOf: ({ response }) => problem.valuesOf(response),
    distance,
  };
  const finest = maxResolution(point.analysis.type, method);
  const { solution, values, ...estimate } = solveRefined(outline, finest, point.analysis, study);
  const common = { ...estimate, iterations: 1, values: sectionValues(solution.model.section) };
  return { solved: solution, tensors: values, common };
}

/** Only where no estimate shows that refinement has overcome it. */
function lockingWarning({ point }: Input, method: SectionMethod, error: number | null) {
  const isAccurate = error !== null && error <= (point.analysis.accuracy ?? 0);
  const isRubbery = materialsByPhase(point.phases).some(
    ({ elasticity }) => elasticity && isIsotropic(elasticity) && elasticity.nu > LOCKING_POISSON,
  );
  return method !== 'fvdam' && isRubbery && !isAccurate
    ? `${method} is too stiff for a nearly incompressible phase; solver fvdam is not`
    : undefined;
}

/** The compliance counts too: near incompressibility it alone shows the error of the soft modes. */
function elasticDistance(values: Float64Array, other: Float64Array): number {
  const [stiffness, otherStiffness] = [values, other].map((of) => of.slice(0, EXPANSION));
  const expansion = values.slice(EXPANSION);
  const changes = expansion.map((value, k) => Math.abs(value - other[EXPANSION + k]));
  return Math.max(
    tensorDistance(stiffness, otherStiffness),
    tensorDistance(invert(stiffness), invert(otherStiffness)),
    Math.max(...changes) / Math.max(...expansion.map(Math.abs)) || 0,
  );
}
