import { moriTanaka } from '../../meanfield/mori-tanaka.js';
import type { Model } from './model.js';

/** Mori-Tanaka with a numerical dilute tensor where Eshelby has none (Nogales and Böhm 2008). */
export const replacementMoriTanaka: Model = {
  name: 'replacement-mori-tanaka',
  title: 'the replacement Mori-Tanaka estimate',
  takesAnyShape: true,
  estimate: moriTanaka,
};
