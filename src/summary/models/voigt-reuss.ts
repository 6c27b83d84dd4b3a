import { invert } from '#numerics/math/matrices';
import { constituentsOf } from '#numerics/meanfield/composite';
import { effectiveLaw, emptyLike, isEmpty, responseOf } from '#numerics/meanfield/response';
import type { Model } from './model.js';

/** The same strain everywhere. */
export const voigtModel: Model = {
  name: 'voigt',
  title: 'the Voigt average',
  estimate: (composite) => effectiveLaw(constituentsOf(composite).map((one) => responseOf(one))),
};

/** The same stress everywhere. */
export const reussModel: Model = {
  name: 'reuss',
  title: 'the Reuss average',
  estimate(composite) {
    const constituents = constituentsOf(composite);
    if (constituents.some(({ law }) => isEmpty(law))) {
      return emptyLike(composite.matrix);
    }
    return effectiveLaw(constituents.map((one) => responseOf(one, invert(one.law.tensor))));
  },
};
