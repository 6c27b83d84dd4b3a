import { clamp } from '#numerics/math/scalars';
import { countForHalfWidth, Moments } from './moments.js';

/** A sequential stopping rule: samples are added in rounds until the mean is precise enough. */
export interface StoppingRule {
  min: number;
  max: number;
  /** The wanted half-width of the interval, over the mean. */
  precision?: number;
}

export type StopCause = 'fixed' | 'precision' | 'max';

export interface NextRound {
  /** How many samples, from the first, the next round ends with. */
  count: number;
  /** Set when no further round is needed. `count` is then the number of samples taken. */
  stoppedBy?: StopCause;
}

/** Stopping on fewer values gives a coverage below 93 %, whatever the safety factor. */
const MIN_VALUES = 8;

/** What `safetyFactor` costs, in values beyond those that a known spread would need. */
const EXTRA_VALUES = 10;

/** A round adds at least this share, to keep the rounds few. */
const MIN_GROWTH = 1.2;

/** A round at most multiplies the samples by this, since early estimates of the need are rough. */
const MAX_GROWTH = 3;

/** `values` holds the watched result of samples 0, 1, … in order, and null where one failed. */
export function nextSampleCount(
  rule: StoppingRule,
  confidence: number,
  values: readonly (number | null)[],
): NextRound {
  const moments = new Moments();
  for (const value of values) {
    if (value !== null) {
      moments.add(value);
    }
  }
  const taken = values.length;
  const stoppedBy = stopCause(rule, confidence, moments, taken);
  if (stoppedBy !== undefined) {
    return { count: taken, stoppedBy };
  }
  if (taken < rule.min || rule.precision === undefined) {
    return { count: rule.min };
  }
  const needed = samplesNeeded(rule.precision, confidence, moments, taken);
  const grown = clamp(needed, MIN_GROWTH * taken, MAX_GROWTH * taken);
  return { count: Math.min(Math.ceil(grown), rule.max) };
}

/** Why the rule ends after `taken` samples, whose valid values gave `moments`, if it does. */
export function stopCause(
  { min, max, precision }: StoppingRule,
  confidence: number,
  moments: Moments,
  taken: number,
): StopCause | undefined {
  if (taken < min) {
    return undefined;
  }
  if (precision === undefined) {
    return 'fixed';
  }
  const wanted = precision * Math.abs(moments.mean);
  const halfWidth = moments.count < 2 ? Infinity : moments.halfWidth(confidence);
  if (taken >= max) {
    return halfWidth <= wanted ? 'precision' : 'max';
  }
  const isJudged = moments.count >= MIN_VALUES || halfWidth === 0;
  return isJudged && safetyFactor(moments.count) * halfWidth <= wanted ? 'precision' : undefined;
}

/**
 * Optional stopping favours samples whose spread is small by luck, so its intervals cover too
 * seldom. The half-width is therefore multiplied by this factor, which tends to 1 as the count
 * grows. Simulated ensembles set the two constants.
 */
function safetyFactor(count: number): number {
  const degreesOfFreedom = count - 1;
  return 1 + 4 / degreesOfFreedom + 24 / degreesOfFreedom ** 2;
}

/** The samples that should reach the precision, if they go on failing as often as so far. */
function samplesNeeded(precision: number, confidence: number, moments: Moments, taken: number) {
  if (moments.count < 2) {
    return 2 * taken;
  }
  const wanted = precision * Math.abs(moments.mean);
  const valid =
    moments.count < MIN_VALUES
      ? MIN_VALUES
      : countForHalfWidth(moments.deviation, wanted, confidence) + EXTRA_VALUES;
  return (valid * taken) / moments.count;
}
