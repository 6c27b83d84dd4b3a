import type { LinearLaw } from '#numerics/materials/linear-law';
import { symmetrize } from '#numerics/math/matrices';
import { type Composite, matrixFraction, NotApplicable, plainInclusion } from './composite.js';
import { embed } from './embedding.js';
import { effectiveLaw, emptyLike, isEmpty, responseOf } from './response.js';
import { isIsotropicTensor, relativeDistance } from './tensors.js';

/** Particles of several kinds can make the tensor unsymmetric (Benveniste et al. 1991). */
const MAX_ASYMMETRY = 0.01;

/** Each particle feels the mean strain of the matrix (Mori and Tanaka 1973; Benveniste 1987). */
export function moriTanaka(composite: Composite): LinearLaw {
  const { matrix, inclusions } = composite;
  if (isEmpty(matrix)) {
    return emptyLike(matrix);
  }
  const { tensor, thermalStress } = effectiveLaw([
    responseOf({ law: matrix, fraction: matrixFraction(composite) }),
    ...inclusions.map((inclusion) => embed(inclusion, matrix.tensor)),
  ]);
  const symmetric = symmetrize(tensor);
  if (relativeDistance(symmetric, tensor) > MAX_ASYMMETRY) {
    throw new NotApplicable('its stiffness is not symmetric for this mixture of particles');
  }
  return { tensor: symmetric, thermalStress };
}

/**
 * The particles' material is the continuous one, and the matrix takes their form. Each material
 * keeps its fraction. The inclusions must all be bare and of one material.
 */
export function reverseMoriTanaka(composite: Composite): LinearLaw {
  const { matrix, inclusions } = composite;
  const rest = matrixFraction(composite);
  if (rest === 1) {
    return matrix;
  }
  const particle = inclusions[0].layers[0].law;
  if (inclusions[0].orientation !== 'aligned' && !isIsotropicTensor(matrix.tensor)) {
    throw new NotApplicable('an anisotropic matrix takes aligned particles');
  }
  const swapped = inclusions.map(({ fraction, shape, aspectRatio, orientation }) => ({
    ...plainInclusion(matrix, (fraction * rest) / (1 - rest), aspectRatio),
    shape,
    orientation,
  }));
  return moriTanaka({ matrix: particle, inclusions: swapped });
}
