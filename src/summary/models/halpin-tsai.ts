import { isElastic, type LinearLaw } from '#numerics/materials/linear-law';
import { type Inclusion, matrixFraction, NotApplicable } from '#numerics/meanfield/composite';
import { averageLaw } from '#numerics/meanfield/orientation';
import { conductionLaw, lawOfPly, plyOf } from '#numerics/meanfield/ply';
import { effectiveLaw, responseOf } from '#numerics/meanfield/response';
import { isIsotropicTensor } from '#numerics/meanfield/tensors';
import { type Model, requireOneBareFamily } from './model.js';

const RODS = ['fibre', 'cylinder', 'spheroid'];

/** These magnify the mismatch of the separate fits to E2 and G23, even beyond the bounds. */
const VOLUMETRIC = ['bulk', 'poisson', 'gCoupling'];

/** Halpin and Kardos (1976) for aligned rods, then the mean stiffness over lengths and axes. */
export const halpinTsaiModel: Model = {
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
        const law = averageLaw(alignedLaw(matrix, rods, filled), rods.orientation);
        return responseOf({ law, fraction: rods.fraction / filled });
      }),
    );
  },
};

function alignedLaw(
  matrixLaw: LinearLaw,
  { layers, aspectRatio }: Inclusion,
  fraction: number,
): LinearLaw {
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
