import { type Composite, matrixFraction, plainInclusion } from '../../meanfield/composite.js';
import * as schemes from '../../meanfield/self-consistent.js';
import type { Model } from './model.js';

/** Particles and grains of matrix all lie in the effective medium (Hill 1965; Berryman 1980). */
export const selfConsistent: Model = {
  name: 'self-consistent',
  title: 'the self-consistent estimate',
  estimate(composite) {
    const { matrix, inclusions } = composite;
    const grains = plainInclusion(matrix, matrixFraction(composite), grainAspectRatio(composite));
    return schemes.selfConsistent([...inclusions, grains]);
  },
};

/** Beside aligned particles of one form the grains take that form, which gives Hill's scheme. */
function grainAspectRatio({ inclusions }: Composite): number {
  const [{ aspectRatio }] = inclusions;
  const areAlike = inclusions.every(
    (inclusion) => inclusion.spread === 'aligned' && inclusion.aspectRatio === aspectRatio,
  );
  return areAlike ? aspectRatio : 1;
}
