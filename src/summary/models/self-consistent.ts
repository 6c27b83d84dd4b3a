import {
  type Composite,
  matrixFraction,
  NotApplicable,
  plainInclusion,
} from '#numerics/meanfield/composite';
import { selfConsistent, withShell } from '#numerics/meanfield/self-consistent';
import { hasOnlyFibres, hasOnlySpheres, type Model } from './model.js';

/** Particles and grains of matrix all lie in the effective medium (Hill 1965; Berryman 1980). */
export const selfConsistentModel: Model = {
  name: 'self-consistent',
  title: 'the self-consistent estimate',
  estimate(composite) {
    const { matrix, inclusions } = composite;
    const grains = plainInclusion(matrix, matrixFraction(composite), grainAspectRatio(composite));
    return selfConsistent([...inclusions, grains]);
  },
};

/** Beside aligned particles of one form the grains take that form, which gives Hill's scheme. */
function grainAspectRatio({ inclusions }: Composite): number {
  const [{ aspectRatio }] = inclusions;
  const areAlike = inclusions.every(
    (inclusion) => inclusion.orientation === 'aligned' && inclusion.aspectRatio === aspectRatio,
  );
  return areAlike ? aspectRatio : 1;
}

/**
 * Each particle lies in its share of the matrix, and that in the effective medium
 * (Christensen and Lo 1979; with a coating, Hervé and Zaoui 1993).
 */
export const generalizedSelfConsistentModel: Model = {
  name: 'generalized-self-consistent',
  title: 'the generalized self-consistent estimate',
  estimate(composite, { point }) {
    if (!hasOnlySpheres(composite) && !hasOnlyFibres(point)) {
      throw new NotApplicable('it takes spheres alone or fibres alone');
    }
    const { matrix, inclusions } = composite;
    const filled = 1 - matrixFraction(composite);
    if (filled === 0) {
      return matrix;
    }
    return selfConsistent(inclusions.map((one) => withShell(one, matrix, one.fraction / filled)));
  },
};
