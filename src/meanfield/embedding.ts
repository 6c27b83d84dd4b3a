import type { Matrix } from '../math/matrices.js';
import { type Inclusion, isEllipsoid, NotApplicable } from './composite.js';
import { diluteConcentration } from './hill.js';
import { type Response, responseOf, weigh } from './law.js';
import { equivalentLaw } from './layered.js';
import { averageResponse } from './orientation.js';
import { isIsotropicTensor } from './tensors.js';

/** The mean response of these particles, each alone in an endless `medium`. */
export function embed(inclusion: Inclusion, medium: Matrix): Response {
  const { shape, aspectRatio, spread, fraction } = inclusion;
  if (spread !== 'aligned' && !isIsotropicTensor(medium)) {
    throw new NotApplicable(
      'the medium around the particles is anisotropic, and then they must be aligned',
    );
  }
  const law = equivalentLaw(inclusion, medium);
  if (!isEllipsoid(shape) && inclusion.concentration === undefined) {
    throw new NotApplicable(
      `Eshelby's solution does not cover a ${shape}; replacement-mori-tanaka and mrp do, ` +
        'for one aspect ratio',
    );
  }
  const concentration =
    inclusion.concentration ?? diluteConcentration(law.tensor, aspectRatio, medium);
  return weigh(fraction, averageResponse(responseOf(law, concentration), spread));
}
