import { combine, identity, orderOf } from '../../math/matrices.js';
import { embed } from '../../meanfield/embedding.js';
import { effectiveLaw, responseOf, total } from '../../meanfield/law.js';
import type { Model } from './model.js';

/** Each particle feels the overall strain, as if it were alone (Eshelby 1957). */
export const dilute: Model = {
  name: 'dilute',
  title: 'the dilute estimate',
  estimate({ matrix, inclusions }) {
    const particles = total(inclusions.map((inclusion) => embed(inclusion, matrix.tensor)));
    const remainingStrain = combine(1, identity(orderOf(matrix.tensor)), -1, particles.strain);
    return effectiveLaw([particles, responseOf(matrix, remainingStrain)]);
  },
};
