import { type Inclusion, matrixFraction, NotApplicable } from '../../meanfield/composite.js';
import { effectiveLaw, isElastic, type Law, responseOf, weigh } from '../../meanfield/law.js';
import { averageLaw } from '../../meanfield/orientation.js';
import { conductionLaw, lawOfPly, plyOf } from '../../meanfield/ply.js';
import { isIsotropicTensor } from '../../meanfield/tensors.js';
import { type Model, requireOneBareFamily } from './model.js';

const RODS = ['fibre', 'cylinder', 'spheroid'];

/** These magnify the mismatch of the separate fits to E2 and G23, even beyond the bounds. */
const VOLUMETRIC = ['bulk', 'poisson', 'gCoupling'];

/** Halpin and Kardos (1976) for aligned rods, then the mean stiffness over lengths and axes. */
export const halpinTsai: Model = {
  name: 'halpin-tsai',
  title: 'the Halpin-Tsai estimate',
  gives: (quantity) => !quantity.startsWith('cte') && !VOLUMETRIC.includes(quantity),
  estimate(composite, context) {
    const { matrix, inclusions } = composite;
    requireOneBareFamily(context);
    if (!inclusions.every(({ shape, aspectRatio }) => RODS.includes(shape) && aspectRatio > 1)) {
      throw new NotApplicable('it takes fibres, and cylinders or spheroids longer than wide');
    }
    if (!isIsotropicTensor(matrix.tensor)) {
      throw new NotApplicable('it takes an isotropic matrix');
    }
    const filled = 1 - matrixFraction(composite);
    if (filled === 0) {
      return matrix;
    }
    return effectiveLaw(
      inclusions.map((rods) => {
        const law = averageLaw(alignedLaw(matrix, rods, filled), rods.spread);
        return weigh(rods.fraction / filled, responseOf(law));
      }),
    );
  },
};

function alignedLaw(matrixLaw: Law, { layers, aspectRatio }: Inclusion, fraction: number): Law {
  const rodLaw = layers[0].law;
  const blend = (matrix: number, rod: number, xi: number) => {
    if (xi === Infinity) {
      return matrix + fraction * (rod - matrix);
    }
    const eta = (rod - matrix) / (rod + xi * matrix);
    return (matrix * (1 + xi * eta * fraction)) / (1 - eta * fraction);
  };
  if (!isElastic(matrixLaw)) {
    const [matrix, rod] = [matrixLaw.tensor, rodLaw.tensor];
    return conductionLaw(blend(matrix[0], rod[0], 2 * aspectRatio), blend(matrix[4], rod[4], 1));
  }
  const [matrix, rod] = [plyOf(matrixLaw), plyOf(rodLaw)];
  return lawOfPly({
    EL: blend(matrix.EL, rod.EL, 2 * aspectRatio),
    ET: blend(matrix.ET, rod.ET, 2),
    nuLT: blend(matrix.nuLT, rod.nuLT, Infinity),
    GLT: blend(matrix.GLT, rod.GLT, 1),
    GTT: blend(matrix.GTT, rod.GTT, 1 / (3 - 4 * matrix.nuLT)),
    cteL: 0,
    cteT: 0,
  });
}
