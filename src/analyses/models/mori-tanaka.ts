import { moriTanaka as estimate } from '../../meanfield/mori-tanaka.js';
import type { Model } from './model.js';

export const moriTanaka: Model = {
  name: 'mori-tanaka',
  title: 'the Mori-Tanaka estimate',
  estimate,
};
