import { effectiveLaw, responseOf } from '../../meanfield/law.js';
import { moriTanaka, reverseMoriTanaka } from '../../meanfield/mori-tanaka.js';
import { type Model, requireOneBareFamily } from './model.js';

/** The arithmetic mean of the direct and the reverse estimate. */
export const meanMoriTanaka: Model = {
  name: 'mean-mori-tanaka',
  title: 'the mean Mori-Tanaka estimate',
  estimate(composite, context) {
    requireOneBareFamily(context);
    const laws = [moriTanaka(composite), reverseMoriTanaka(composite)];
    return effectiveLaw(laws.map((law) => responseOf(law)));
  },
};
