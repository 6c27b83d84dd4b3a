import { moriTanaka, reverseMoriTanaka } from '#numerics/meanfield/mori-tanaka';
import { effectiveLaw, responseOf } from '#numerics/meanfield/response';
import { type Model, requireOneBareFamily } from './model.js';

export const moriTanakaModel: Model = {
  name: 'mori-tanaka',
  title: 'the Mori-Tanaka estimate',
  estimate: moriTanaka,
};

export const reverseMoriTanakaModel: Model = {
  name: 'reverse-mori-tanaka',
  title: 'the reverse Mori-Tanaka estimate',
  estimate(composite, context) {
    requireOneBareFamily(context);
    return reverseMoriTanaka(composite);
  },
};

/** The arithmetic mean of the direct and the reverse estimate. */
export const meanMoriTanakaModel: Model = {
  name: 'mean-mori-tanaka',
  title: 'the mean Mori-Tanaka estimate',
  estimate(composite, context) {
    requireOneBareFamily(context);
    const laws = [moriTanaka(composite), reverseMoriTanaka(composite)];
    return effectiveLaw(laws.map((law) => responseOf({ law, fraction: 1 })));
  },
};

/** Mori-Tanaka with a numerical dilute tensor where Eshelby has none (Nogales and Böhm 2008). */
export const replacementMoriTanakaModel: Model = {
  name: 'replacement-mori-tanaka',
  title: 'the replacement Mori-Tanaka estimate',
  takesAnyShape: true,
  estimate: moriTanaka,
};
