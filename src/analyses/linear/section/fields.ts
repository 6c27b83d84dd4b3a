// Local fields and phase stresses of the linear analyses on a section.

import type { Physics, VoigtLaw } from '#numerics/materials/linear-law';
import { engineeringStrain, mandelStress, stiffnessFromVoigt } from '#numerics/materials/mandel';
import type { Phases } from '#numerics/materials/material';
import { apply } from '#numerics/math/matrices';
import type { CellResponse } from '#numerics/solvers/section/cell-problem';
import { quadMeans, sectionFields } from '#numerics/solvers/section/local-fields';
import type { SectionModel } from '#numerics/solvers/section/model';
import type { Row } from '#table';
import { LocalFields } from '../local-fields.js';
import { PhaseStress, phaseStressStrain } from '../phase-stress.js';

export interface SolvedSection {
  model: SectionModel;
  laws: VoigtLaw[];
  response: CellResponse;
}

/** Each quadrilateral's mean of every load case. */
export function linearSectionFields({ model, laws, response }: SolvedSection, physics: Physics) {
  const { section } = model;
  const fields = new LocalFields(physics, section.phases.length, Float64Array);
  for (let load = 0; load < physics.order; load++) {
    const unit = new Float64Array(physics.order).with(load, 1);
    const strains = quadMeans(model, response.strains(unit, 0));
    const stresses = stressesFrom(strains, section.phases, laws);
    for (const quad of section.phases.keys()) {
      fields.setVoigt(load, quad, strains, stresses, physics.order * quad);
    }
  }
  return sectionFields(section, fields.arrays());
}

export function sectionPhaseStress({ model, laws, response }: SolvedSection, phases: Phases): Row {
  const load = phaseStressStrain(stiffnessFromVoigt(response.tangent));
  const stresses = stressesFrom(response.strains(engineeringStrain(load), 0), model.phases, laws);
  const tally = new PhaseStress(phases);
  for (const [point, share] of model.shares.entries()) {
    tally.add(model.phases[point], share, mandelStress(stresses, 6 * point));
  }
  return tally.values();
}

function stressesFrom(strains: Float64Array, phases: Int32Array, laws: VoigtLaw[]): Float64Array {
  const order = strains.length / phases.length;
  const stresses = new Float64Array(strains.length);
  for (const [at, phase] of phases.entries()) {
    const strain = strains.subarray(order * at, order * (at + 1));
    stresses.set(apply(laws[phase].tensor, strain), order * at);
  }
  return stresses;
}
