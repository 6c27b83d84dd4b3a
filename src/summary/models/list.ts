import type { Point } from '#spec/point';
import { diluteModel } from './dilute.js';
import { halpinTsaiModel } from './halpin-tsai.js';
import { hashinShtrikmanModel } from './hashin-shtrikman.js';
import type { Model } from './model.js';
import {
  meanMoriTanakaModel,
  moriTanakaModel,
  replacementMoriTanakaModel,
  reverseMoriTanakaModel,
} from './mori-tanaka.js';
import { mrpGscModel, mrpModel } from './mrp.js';
import { ruleOfMixturesModel } from './rule-of-mixtures.js';
import { generalizedSelfConsistentModel, selfConsistentModel } from './self-consistent.js';
import { reussModel, voigtModel } from './voigt-reuss.js';

const MODELS: Model[] = [
  voigtModel,
  reussModel,
  hashinShtrikmanModel,
  diluteModel,
  moriTanakaModel,
  reverseMoriTanakaModel,
  meanMoriTanakaModel,
  selfConsistentModel,
  generalizedSelfConsistentModel,
  replacementMoriTanakaModel,
  mrpModel,
  mrpGscModel,
  ruleOfMixturesModel,
  halpinTsaiModel,
];

export const MODEL_NAMES = MODELS.map(({ name }) => name) as [string, ...string[]];

/** The models that the point asks for, each once, in its order. */
export function modelsOf({ models }: Point): Model[] {
  return [...new Set(models)].flatMap((name) => MODELS.filter((model) => model.name === name));
}
