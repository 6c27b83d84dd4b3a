import { matrixFraction, NotApplicable } from '../../meanfield/composite.js';
import { selfConsistent, withShell } from '../../meanfield/self-consistent.js';
import { hasOnlyFibres, hasOnlySpheres, type Model } from './model.js';

/**
 * Each particle lies in its share of the matrix, and that in the effective medium
 * (Christensen and Lo 1979; with a coating, Hervé and Zaoui 1993).
 */
export const generalizedSelfConsistent: Model = {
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
