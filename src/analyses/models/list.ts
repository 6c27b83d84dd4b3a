import type { Point } from '../../campaign/campaign.js';
import { dilute } from './dilute.js';
import { generalizedSelfConsistent } from './generalized-self-consistent.js';
import { halpinTsai } from './halpin-tsai.js';
import { hashinShtrikman } from './hashin-shtrikman.js';
import { meanMoriTanaka } from './mean-mori-tanaka.js';
import type { Model } from './model.js';
import { moriTanaka } from './mori-tanaka.js';
import { mrp } from './mrp.js';
import { mrpGsc } from './mrp-gsc.js';
import { replacementMoriTanaka } from './replacement-mori-tanaka.js';
import { reuss } from './reuss.js';
import { reverseMoriTanaka } from './reverse-mori-tanaka.js';
import { ruleOfMixtures } from './rule-of-mixtures.js';
import { selfConsistent } from './self-consistent.js';
import { voigt } from './voigt.js';

const MODELS: Model[] = [
  voigt,
  reuss,
  hashinShtrikman,
  dilute,
  moriTanaka,
  reverseMoriTanaka,
  meanMoriTanaka,
  selfConsistent,
  generalizedSelfConsistent,
  replacementMoriTanaka,
  mrp,
  mrpGsc,
  ruleOfMixtures,
  halpinTsai,
];

export const MODEL_NAMES = MODELS.map(({ name }) => name) as [string, ...string[]];

/** The models that the point asks for, each once, in its order. */
export function modelsOf({ models }: Point): Model[] {
  return [...new Set(models)].flatMap((name) => MODELS.filter((model) => model.name === name));
}
