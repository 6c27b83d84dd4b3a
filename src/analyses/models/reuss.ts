import { invert } from '../../math/matrices.js';
import { constituentsOf } from '../../meanfield/composite.js';
import { effectiveLaw, emptyLike, isEmpty, responseOf, weigh } from '../../meanfield/law.js';
import { averageResponse } from '../../meanfield/orientation.js';
import type { Model } from './model.js';

/** The same stress everywhere. */
export const reuss: Model = {
  name: 'reuss',
  title: 'the Reuss average',
  estimate(composite) {
    const constituents = constituentsOf(composite);
    if (constituents.some(({ law }) => isEmpty(law))) {
      return emptyLike(composite.matrix);
    }
    return effectiveLaw(
      constituents.map(({ law, fraction, spread }) =>
        weigh(fraction, averageResponse(responseOf(law, invert(law.tensor)), spread)),
      ),
    );
  },
};
