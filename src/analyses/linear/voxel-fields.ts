// What the elastic and conduction analyses read from a solved grid besides its effective tensor.

import { MANDEL_WEIGHTS, stiffnessFromVoigt, vonMises } from '../../materials/mandel.js';
import type { Phases } from '../../materials/material.js';
import { isPositiveDefinite } from '../../math/eigen.js';
import type { Matrix } from '../../math/matrices.js';
import { geometryFields } from '../../mesh/voxel/fields.js';
import type { FieldArray, GridFields } from '../../solvers/fields.js';
import { forEachVoxel } from '../../solvers/voxel/local-fields.js';
import { forEachPartStress } from '../../solvers/voxel/part-stresses.js';
import type { System } from '../../solvers/voxel/system.js';
import type { Row } from '../../table.js';
import { conductionFields, elasticFields } from './field-names.js';
import { PhaseStress, phaseStressStrain } from './phase-stress.js';

/** The lesser part of a voxel has a noisy stress. It sets a percentile only where there is no other. */
const SLIVER_TRUST = 1e-6;

export function voxelFields(system: System): GridFields {
  const { grid, medium } = system;
  const responses =
    medium.physics === 'elastic' ? strainsAndStresses(system) : gradientsAndFluxes(system);
  return {
    kind: 'grid',
    size: grid.size,
    shape: grid.shape,
    cellData: [...geometryFields(grid), ...responses],
  };
}

/** `tensor` is the Voigt stiffness of this very grid, so that the mean stress is exactly 1. */
export function phaseStressValues(system: System, tensor: Matrix, phases: Phases): Row {
  if (!isPositiveDefinite(tensor)) {
    return {};
  }
  const strain = phaseStressStrain(stiffnessFromVoigt(tensor)).map(
    (value, k) => value * MANDEL_WEIGHTS[k],
  );
  const tally = new PhaseStress(phases);
  const mandel = new Float64Array(6);
  forEachPartStress(system, strain, (phase, fraction, stress) => {
    for (let k = 0; k < 6; k++) {
      mandel[k] = stress[k] * MANDEL_WEIGHTS[k];
    }
    tally.add(phase, fraction, mandel, fraction < 0.5 ? SLIVER_TRUST : 1);
  });
  return tally.values();
}

function strainsAndStresses(system: System): FieldArray[] {
  const [strains, stresses, equivalents] = [6, 6, 1].map((components) =>
    arraysFor(system, components),
  );
  const mandel = new Float64Array(6);
  forEachVoxel(system, (voxel, gradients, fluxes) => {
    for (let loadCase = 0; loadCase < 6; loadCase++) {
      for (let k = 0; k < 6; k++) {
        strains[loadCase][6 * voxel + k] = gradients[6 * loadCase + k] / (k < 3 ? 1 : 2);
        stresses[loadCase][6 * voxel + k] = fluxes[6 * loadCase + k];
        mandel[k] = fluxes[6 * loadCase + k] * MANDEL_WEIGHTS[k];
      }
      equivalents[loadCase][voxel] = vonMises(mandel);
    }
  });
  return strains.flatMap((strain, loadCase) =>
    elasticFields(loadCase, strain, stresses[loadCase], equivalents[loadCase]),
  );
}

function gradientsAndFluxes(system: System): FieldArray[] {
  const [slopes, flows] = [3, 3].map((components) => arraysFor(system, components));
  forEachVoxel(system, (voxel, gradients, fluxes) => {
    for (let axis = 0; axis < 3; axis++) {
      for (let k = 0; k < 3; k++) {
        slopes[axis][3 * voxel + k] = gradients[3 * axis + k];
        flows[axis][3 * voxel + k] = -fluxes[3 * axis + k];
      }
    }
  });
  return slopes.flatMap((slope, axis) => conductionFields(axis, slope, flows[axis]));
}

/** One array for each load case. */
function arraysFor({ grid, medium }: System, components: number): Float32Array[] {
  return Array.from(
    { length: medium.order },
    () => new Float32Array(components * grid.voxels.length),
  );
}
