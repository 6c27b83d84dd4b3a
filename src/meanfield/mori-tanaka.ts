import { symmetrize } from '../math/matrices.js';
import { type Composite, matrixFraction, NotApplicable, plainInclusion } from './composite.js';
import { embed } from './embedding.js';
import { effectiveLaw, emptyLike, isEmpty, type Law, responseOf, weigh } from './law.js';
import { isIsotropicTensor, relativeDistance } from './tensors.js';

/** Particles of several kinds can make the tensor unsymmetric (Benveniste et al. 1991). */
const MOST_ASYMMETRY = 0.01;

/** Each particle feels the mean strain of the matrix (Mori and Tanaka 1973; Benveniste 1987). */
export function moriTanaka(composite: Composite): Law {
  const { matrix, inclusions } = composite;
  if (isEmpty(matrix)) {
    return emptyLike(matrix);
  }
  const { tensor, thermal } = effectiveLaw([
    weigh(matrixFraction(composite), responseOf(matrix)),
    ...inclusions.map((inclusion) => embed(inclusion, matrix.tensor)),
  ]);
  const symmetric = symmetrize(tensor);
  if (relativeDistance(symmetric, tensor) > MOST_ASYMMETRY) {
    throw new NotApplicable('its stiffness is not symmetric for this mixture of particles');
  }
  return { tensor: symmetric, thermal };
}

/**
 * The particles' material is the continuous one, and the matrix takes their form. Each material
 * keeps its fraction. The inclusions must all be bare and of one material.
 */
export function reverseMoriTanaka(composite: Composite): Law {
  const { matrix, inclusions } = composite;
  const rest = matrixFraction(composite);
  if (rest === 1) {
    return matrix;
  }
  const particle = inclusions[0].layers[0].law;
  if (inclusions[0].spread !== 'aligned' && !isIsotropicTensor(matrix.tensor)) {
    throw new NotApplicable('an anisotropic matrix takes aligned particles');
  }
  const swapped = inclusions.map(({ fraction, shape, aspectRatio, spread }) => ({
    ...plainInclusion(matrix, (fraction * rest) / (1 - rest), aspectRatio),
    shape,
    spread,
  }));
  return moriTanaka({ matrix: particle, inclusions: swapped });
}
