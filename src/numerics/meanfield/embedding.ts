import type { Matrix } from '#numerics/math/matrices';
import { type Inclusion, isEllipsoid, NotApplicable } from './composite.js';
import { diluteConcentration } from './hill.js';
import { equivalentLaw } from './layered.js';
import { type PhaseResponse, responseOf } from './response.js';
import { isIsotropicTensor } from './tensors.js';

/** The mean response of these particles, each alone in an endless `medium`. */
export function embed(inclusion: Inclusion, medium: Matrix): PhaseResponse {
  const { shape, aspectRatio, orientation, fraction } = inclusion;
  if (orientation !== 'aligned' && !isIsotropicTensor(medium)) {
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
  return responseOf({ law, fraction, orientation }, concentration);
}
