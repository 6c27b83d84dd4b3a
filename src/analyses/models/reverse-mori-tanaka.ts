import * as schemes from '../../meanfield/mori-tanaka.js';
import { type Model, requireOneBareFamily } from './model.js';

export const reverseMoriTanaka: Model = {
  name: 'reverse-mori-tanaka',
  title: 'the reverse Mori-Tanaka estimate',
  estimate(composite, context) {
    requireOneBareFamily(context);
    return schemes.reverseMoriTanaka(composite);
  },
};
