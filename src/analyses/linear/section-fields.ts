// Local fields and phase stresses of the linear analyses on a section.

import { MANDEL_WEIGHTS, stiffnessFromVoigt, vonMises } from '../../materials/mandel.js';
import type { Phases } from '../../materials/material.js';
import { apply, orderOf, scale } from '../../math/matrices.js';
import type { MeshFields } from '../../solvers/fields.js';
import type { CellResponse } from '../../solvers/section/cell-problem.js';
import type { LinearLaw } from '../../solvers/section/linear-laws.js';
import { quadMeans, sectionFields } from '../../solvers/section/local-fields.js';
import type { SectionModel } from '../../solvers/section/model.js';
import type { Row } from '../../table.js';
import { conductionFields, elasticFields } from './field-names.js';
import { PhaseStress, phaseStressStrain } from './phase-stress.js';

export interface SolvedSection {
  model: SectionModel;
  laws: LinearLaw[];
  response: CellResponse;
}

export function elasticSectionFields(solved: SolvedSection): MeshFields {
  const arrays = unitLoadMeans(solved).flatMap(({ strain, stress }, loadCase) => {
    const tensorStrain = strain.map((value, at) => (at % 6 < 3 ? value : value / 2));
    const equivalent = Float64Array.from(solved.model.section.phases, (_, quad) =>
      vonMises(mandelStressAt(stress, quad)),
    );
    return elasticFields(loadCase, tensorStrain, stress, equivalent);
  });
  return sectionFields(solved.model.section, arrays);
}

export function conductionSectionFields(solved: SolvedSection): MeshFields {
  const arrays = unitLoadMeans(solved).flatMap(({ strain, stress }, axis) =>
    conductionFields(axis, strain, scale(-1, stress)),
  );
  return sectionFields(solved.model.section, arrays);
}

export function sectionPhaseStress({ model, laws, response }: SolvedSection, phases: Phases): Row {
  const load = phaseStressStrain(stiffnessFromVoigt(response.tangent));
  const engineering = load.map((value, k) => value * MANDEL_WEIGHTS[k]);
  const stresses = stressesFrom(response.strains(engineering, 0), model.phases, laws);
  const tally = new PhaseStress(phases);
  for (const [point, share] of model.shares.entries()) {
    tally.add(model.phases[point], share, mandelStressAt(stresses, point));
  }
  return tally.values();
}

/** Each quadrilateral's mean strain and stress, under each unit mean strain. */
function unitLoadMeans({ model, laws, response }: SolvedSection) {
  const components = [...Array(orderOf(response.tangent)).keys()];
  return components.map((load) => {
    const unit = components.map((k) => Number(k === load));
    const strain = quadMeans(model, response.strains(unit, 0));
    return { strain, stress: stressesFrom(strain, model.section.phases, laws) };
  });
}

function stressesFrom(strains: Float64Array, phases: Int32Array, laws: LinearLaw[]): Float64Array {
  const order = strains.length / phases.length;
  const stresses = new Float64Array(strains.length);
  for (const [at, phase] of phases.entries()) {
    const strain = strains.subarray(order * at, order * (at + 1));
    stresses.set(apply(laws[phase].tangent, strain), order * at);
  }
  return stresses;
}

function mandelStressAt(stresses: Float64Array, at: number): number[] {
  return MANDEL_WEIGHTS.map((weight, k) => weight * stresses[6 * at + k]);
}
