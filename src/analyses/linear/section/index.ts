// The elastic and conduction analyses on the section of a fibre cell.

import { cellOf, type SampleInput } from '#analyses/analysis';
import {
  checkSection,
  maxResolution,
  SECTION_COLUMNS,
  sectionCost,
  sectionValues,
} from '#analyses/section-limits';
import { InputError } from '#errors';
import { ELASTICITY, PHYSICS } from '#numerics/materials/linear-law';
import { MANDEL_WEIGHTS, stiffnessFromVoigt } from '#numerics/materials/mandel';
import { isotropicConstants, materialsByPhase } from '#numerics/materials/material';
import { hasExpansion } from '#numerics/materials/properties';
import { apply, invert, symmetrize } from '#numerics/math/matrices';
import { buildSection } from '#numerics/mesh/section/build';
import { tessellate } from '#numerics/mesh/section/layout';
import { tensorDistance } from '#numerics/solvers/refinement';
import { type SectionProblem, solveOnSections } from '#numerics/solvers/section/levels';
import { sectionLaws, solveLinear } from '#numerics/solvers/section/linear';
import { type SectionMethod, sectionModel } from '#numerics/solvers/section/model';
import type { LinearSettings, LinearSolution, LinearSolver } from '../solver.js';
import { linearSectionFields, type SolvedSection, sectionPhaseStress } from './fields.js';

type Input = SampleInput<LinearSettings>;

/** What is extrapolated, and how it is turned into the result. */
interface Measure extends Pick<SectionProblem<SolvedSection>, 'valuesOf' | 'distance'> {
  resultOf(values: Float64Array): Pick<LinearSolution, 'tensor' | 'expansion'>;
}

/** The elastic values are the Voigt stiffness, then the engineering free strain per kelvin. */
const EXPANSION = 36;
const LOCKING_POISSON = 0.46;

/** A section takes less time to mesh than to ship, so it is no meshing step of its own. */
export function sectionSolver(method: SectionMethod): LinearSolver {
  return {
    options: {},
    check: (point, preview) => checkSection(point, method, preview),
    columns: SECTION_COLUMNS,
    cost: (point) => sectionCost(point, method),
    solve: (input) => solve(input, method),
  };
}

function solve(input: Input, method: SectionMethod): LinearSolution {
  const { analysis, phases } = input.point;
  // With a cell file, it is known only here that fem takes a section.
  const [refusal] = checkSection(input.point, method, {});
  if (refusal !== undefined) {
    throw new InputError(refusal.message);
  }
  const physics = PHYSICS[analysis.type];
  const laws = sectionLaws(physics, materialsByPhase(phases));
  const measure = physics === ELASTICITY ? elasticMeasure(hasExpansion(phases)) : CONDUCTIVITY;
  const tessellation = tessellate(cellOf(input));
  const finest = maxResolution(analysis.type, method);
  const { solution, values, ...result } = solveOnSections(tessellation, finest, analysis, {
    ...measure,
    solve(layout) {
      const model = sectionModel(buildSection(tessellation, layout), method, laws);
      return { model, laws, response: solveLinear(model, laws) };
    },
  });
  const locking =
    physics === ELASTICITY && lockingWarning(input, method, result.discretizationError);
  return {
    ...result,
    ...measure.resultOf(values),
    iterations: 1,
    warning: [result.warning, locking].filter(Boolean).join('; ') || undefined,
    values: {
      ...sectionValues(solution.model.section),
      ...(analysis.phaseStress && sectionPhaseStress(solution, phases)),
    },
    fields: input.wantFields ? linearSectionFields(solution, physics) : undefined,
  };
}

const CONDUCTIVITY: Measure = {
  valuesOf: ({ response }) => symmetrize(response.tangent),
  distance,
  resultOf: (tensor) => ({ tensor }),
};

function elasticMeasure(expands: boolean): Measure {
  return {
    valuesOf({ response: { tangent, restStress } }) {
      const expansion = apply(invert(tangent), restStress).map((value) => (expands ? -value : 0));
      return Float64Array.of(...symmetrize(tangent), ...expansion);
    },
    distance: elasticDistance,
    resultOf: (values) => ({
      tensor: stiffnessFromVoigt(values.slice(0, EXPANSION)),
      expansion: expands
        ? values.slice(EXPANSION).map((value, k) => value / MANDEL_WEIGHTS[k])
        : undefined,
    }),
  };
}

/** A section's voids keep some stiffness, so no direction carries nothing. */
function distance(tensor: Float64Array, other: Float64Array): number {
  return tensorDistance(other, tensor, { hasFloor: false });
}

/** The compliance counts too: near incompressibility it alone shows the error of the soft modes. */
function elasticDistance(values: Float64Array, other: Float64Array): number {
  const [stiffness, otherStiffness] = [values, other].map((of) => of.slice(0, EXPANSION));
  const expansion = values.slice(EXPANSION);
  const changes = expansion.map((value, k) => Math.abs(value - other[EXPANSION + k]));
  return Math.max(
    distance(stiffness, otherStiffness),
    distance(invert(stiffness), invert(otherStiffness)),
    Math.max(...changes) / Math.max(...expansion.map(Math.abs)) || 0,
  );
}

/** Only where no estimate shows that refinement has overcome it. */
function lockingWarning({ point }: Input, method: SectionMethod, error: number | null) {
  const isAccurate = error !== null && error <= (point.analysis.accuracy ?? 0);
  const isRubbery = materialsByPhase(point.phases).some(
    (material) => (isotropicConstants(material)?.nu ?? 0) > LOCKING_POISSON,
  );
  return method !== 'fvdam' && isRubbery && !isAccurate
    ? `${method} is too stiff for a nearly incompressible phase; solver fvdam is not`
    : undefined;
}
