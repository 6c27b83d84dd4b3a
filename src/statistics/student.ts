import { findRoot } from '../math/roots.js';

const knownFactors = new Map<string, number>();

/** The t for which Student's variable lies in [−t, t] with probability `confidence`. */
export function studentFactor(confidence: number, degreesOfFreedom: number): number {
  const key = `${confidence} ${degreesOfFreedom}`;
  let factor = knownFactors.get(key);
  if (factor === undefined) {
    const shortfall = (angle: number) => centralProbability(angle, degreesOfFreedom) - confidence;
    factor = Math.sqrt(degreesOfFreedom) * Math.tan(findRoot(shortfall, 0, Math.PI / 2));
    knownFactors.set(key, factor);
  }
  return factor;
}

/** P(|T| ≤ √ν tan θ) for a whole number ν (Abramowitz and Stegun 1964, 26.7.3 and 26.7.4). */
function centralProbability(theta: number, nu: number): number {
  const cosine = Math.cos(theta);
  const isOdd = nu % 2 === 1;
  let term = isOdd ? cosine : 1;
  let sum = 0;
  for (let power = isOdd ? 1 : 0; power <= nu - 2; power += 2) {
    sum += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  const series = Math.sin(theta) * sum;
  return isOdd ? (2 * (theta + series)) / Math.PI : series;
}
