import { combine, identity, orderOf } from '#numerics/math/matrices';
import { embed } from '#numerics/meanfield/embedding';
import { effectiveLaw, responseOf, total } from '#numerics/meanfield/response';
import type { Model } from './model.js';

/** Each particle feels the overall strain, as if it were alone (Eshelby 1957). */
export const diluteModel: Model = {
  name: 'dilute',
  title: 'the dilute estimate',
  estimate({ matrix, inclusions }) {
    const particles = total(inclusions.map((inclusion) => embed(inclusion, matrix.tensor)));
    const remainingStrain = combine(1, identity(orderOf(matrix.tensor)), -1, particles.strain);
    return effectiveLaw([particles, responseOf({ law: matrix, fraction: 1 }, remainingStrain)]);
  },
};
