// The morphologically representative pattern models of Majewski et al. (2017, 2022).
// The packing ratio is the share of the matrix that lies nearer to a particle than half the
// distance to that particle's nearest neighbour.

import type { LinearLaw } from '#numerics/materials/linear-law';
import { type Composite, matrixFraction, NotApplicable, plainInclusion } from './composite.js';
import { moriTanaka } from './mori-tanaka.js';
import { averageLaw } from './orientation.js';
import { selfConsistent, withShell } from './self-consistent.js';
import { isIsotropicTensor } from './tensors.js';

/**
 * MRP(RMTM, MT*), Eqs. 6 and 7 of the 2022 paper: coated particles are the continuous phase, and
 * the free matrix lies in it as spheres. The far field is the coated particles' mean strain.
 * All inclusions must share one orientation, over which the aligned result is averaged.
 */
export function mrp(composite: Composite, packingRatio: number): LinearLaw {
  const { matrix, inclusions } = composite;
  const { orientation } = inclusions[0];
  if (orientation !== 'aligned' && !isIsotropicTensor(matrix.tensor)) {
    throw new NotApplicable('an anisotropic matrix takes aligned particles');
  }
  const freeMatrix = (1 - packingRatio) * matrixFraction(composite) ** 2;
  if (freeMatrix === 1) {
    return matrix;
  }
  const coated = moriTanaka({
    matrix,
    inclusions: inclusions.map((inclusion) => ({
      ...inclusion,
      fraction: inclusion.fraction / (1 - freeMatrix),
      orientation: 'aligned',
    })),
  });
  const aligned = moriTanaka({ matrix: coated, inclusions: [plainInclusion(matrix, freeMatrix)] });
  return averageLaw(aligned, orientation);
}

/** MRP(3-GSC, SC): coated spheres and spheres of free matrix, both in the effective medium. */
export function mrpGsc(composite: Composite, packingRatio: number): LinearLaw {
  const { matrix, inclusions } = composite;
  const rest = matrixFraction(composite);
  if (rest === 1) {
    return matrix;
  }
  const growth = 1 + (packingRatio * rest) / (1 - rest);
  return selfConsistent([
    ...inclusions.map((inclusion) => withShell(inclusion, matrix, inclusion.fraction * growth)),
    plainInclusion(matrix, (1 - packingRatio) * rest),
  ]);
}
