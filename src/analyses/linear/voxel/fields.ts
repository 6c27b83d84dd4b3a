import { engineeringStrain, MANDEL_WEIGHTS, stiffnessFromVoigt } from '#numerics/materials/mandel';
import type { Phases } from '#numerics/materials/material';
import { isPositiveDefinite } from '#numerics/math/eigen';
import type { Matrix } from '#numerics/math/matrices';
import type { GridFields } from '#numerics/mesh/fields';
import { geometryFields } from '#numerics/mesh/voxel/fields';
import { forEachPartStress } from '#numerics/solvers/voxel/linear/part-stresses';
import { forEachVoxel, type LinearSystem } from '#numerics/solvers/voxel/wasm/linear-system';
import type { Row } from '#table';
import { LocalFields } from '../local-fields.js';
import { PhaseStress, phaseStressStrain } from '../phase-stress.js';

/** The lesser part of a voxel has a noisy stress. It sets a percentile only where there is no other. */
const SLIVER_TRUST = 1e-6;

export function voxelFields(system: LinearSystem): GridFields {
  const { grid, medium } = system;
  const { order } = medium.physics;
  const fields = new LocalFields(medium.physics, grid.voxels.length);
  forEachVoxel(system, (voxel, strains, stresses) => {
    for (let loadCase = 0; loadCase < order; loadCase++) {
      fields.setVoigt(loadCase, voxel, strains, stresses, order * loadCase);
    }
  });
  return {
    kind: 'grid',
    size: grid.size,
    shape: grid.shape,
    cellData: [...geometryFields(grid), ...fields.arrays()],
  };
}

/** `tensor` is the Voigt stiffness of this very grid, so that the mean stress is exactly 1. */
export function voxelPhaseStress(system: LinearSystem, tensor: Matrix, phases: Phases): Row {
  if (!isPositiveDefinite(tensor)) {
    return {};
  }
  const strain = engineeringStrain(phaseStressStrain(stiffnessFromVoigt(tensor)));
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
