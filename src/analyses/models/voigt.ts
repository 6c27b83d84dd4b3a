import { constituentsOf } from '../../meanfield/composite.js';
import { effectiveLaw, responseOf, weigh } from '../../meanfield/law.js';
import { averageResponse } from '../../meanfield/orientation.js';
import type { Model } from './model.js';

/** The same strain everywhere. */
export const voigt: Model = {
  name: 'voigt',
  title: 'the Voigt average',
  estimate: (composite) =>
    effectiveLaw(
      constituentsOf(composite).map(({ law, fraction, spread }) =>
        weigh(fraction, averageResponse(responseOf(law), spread)),
      ),
    ),
};
