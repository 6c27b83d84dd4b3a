// How a result's scatter and mean depend on the size of the cell (Kanit et al. 2003). At a fixed
// volume fraction the cell's volume, counted in particles, is the number of particles.

import { sumOf } from '#numerics/math/scalars';
import { countForHalfWidth, criticalT } from './moments.js';

/** The samples of one cell size. */
export interface Ensemble {
  count: number;
  samples: number;
  mean: number;
  deviation: number;
}

export interface SizeEffect {
  /** The variance between cells falls as count^−exponent; 1 if far parts are independent. */
  exponent: number;
  /** The mean for an endless cell, with the half-width of its interval. */
  limit: number;
  limitHalfWidth: number;
  /** The fitted standard deviation between cells. */
  deviationAt(count: number): number;
  /** The fitted mean less the limit. For periodic cells it falls as 1/count. */
  biasAt(count: number): number;
}

/** Undefined unless two counts or more have samples that differ. */
export function fitSizeEffect(all: Ensemble[], confidence: number): SizeEffect | undefined {
  const ensembles = all.filter(({ samples, deviation }) => samples >= 2 && deviation > 0);
  if (new Set(ensembles.map(({ count }) => count)).size < 2) {
    return undefined;
  }
  const varianceFit = fitLine(
    ensembles.map(({ count, samples, deviation }) => ({
      x: Math.log(count),
      y: 2 * Math.log(deviation) - logVarianceBias(samples - 1),
      weight: (samples - 1) / 2,
    })),
  );
  const deviationAt = (count: number) =>
    Math.exp((varianceFit.intercept + varianceFit.slope * Math.log(count)) / 2);
  const meanFit = fitLine(
    ensembles.map(({ count, samples, mean }) => ({
      x: 1 / count,
      y: mean,
      weight: samples / deviationAt(count) ** 2,
    })),
  );
  const degreesOfFreedom = sumOf(ensembles, ({ samples }) => samples - 1);
  return {
    exponent: -varianceFit.slope,
    limit: meanFit.intercept,
    limitHalfWidth: criticalT(confidence, degreesOfFreedom) * meanFit.interceptError,
    deviationAt,
    biasAt: (count) => meanFit.slope / count,
  };
}

/**
 * The samples of this count at which the bias and the interval's half-width together stay within
 * `precision` of the limit. Undefined if the bias alone is beyond it.
 */
export function samplesForPrecision(
  effect: SizeEffect,
  count: number,
  precision: number,
  confidence: number,
): number | undefined {
  const room = precision * Math.abs(effect.limit) - Math.abs(effect.biasAt(count));
  return room > 0 ? countForHalfWidth(effect.deviationAt(count), room, confidence) : undefined;
}

/** The mean of log(s²/σ²) for normal values, ψ(ν/2) − log(ν/2), by the asymptotic series. */
function logVarianceBias(degreesOfFreedom: number): number {
  return -1 / degreesOfFreedom - 1 / (3 * degreesOfFreedom ** 2);
}

/** Weighted least squares, where each weight is the inverse of the variance of its y. */
function fitLine(points: { x: number; y: number; weight: number }[]) {
  const sum = (term: (x: number, y: number) => number) =>
    sumOf(points, ({ x, y, weight }) => weight * term(x, y));
  const totalWeight = sum(() => 1);
  const meanX = sum((x) => x) / totalWeight;
  const meanY = sum((_, y) => y) / totalWeight;
  const spreadX = sum((x) => (x - meanX) ** 2);
  const slope = sum((x, y) => (x - meanX) * (y - meanY)) / spreadX;
  return {
    slope,
    intercept: meanY - slope * meanX,
    interceptError: Math.sqrt(1 / totalWeight + meanX ** 2 / spreadX),
  };
}
