import { findRoot } from '#numerics/math/roots';

/** Beyond this count, Student's critical value hardly changes. */
const NORMAL_COUNT = 2048;

const criticalValues = new Map<string, number>();

/** Running mean and variance of a stream of numbers, free of cancellation (Welford 1962). */
export class Moments {
  count = 0;
  mean = 0;
  private squares = 0;

  add(value: number): void {
    const offset = value - this.mean;
    this.count += 1;
    this.mean += offset / this.count;
    this.squares += offset * (value - this.mean);
  }

  /** The sample standard deviation. It takes two values or more. */
  get deviation(): number {
    return Math.sqrt(this.squares / (this.count - 1));
  }

  /** Half the width of the Student-t interval of the mean. It takes two values or more. */
  halfWidth(confidence: number): number {
    return halfWidthOf(this.deviation, this.count, confidence);
  }
}

/** Half the width of the Student-t interval of a mean of `count` values with this spread. */
function halfWidthOf(deviation: number, count: number, confidence: number): number {
  return (criticalT(confidence, count - 1) * deviation) / Math.sqrt(count);
}

/** The least count, two or more, for which values with this spread give this half-width. */
export function countForHalfWidth(
  deviation: number,
  halfWidth: number,
  confidence: number,
): number {
  const isEnough = (count: number) => halfWidthOf(deviation, count, confidence) <= halfWidth;
  if (!isEnough(NORMAL_COUNT)) {
    return Math.ceil(((criticalT(confidence, NORMAL_COUNT) * deviation) / halfWidth) ** 2);
  }
  let [tooFew, enough] = [1, NORMAL_COUNT];
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2);
    [tooFew, enough] = isEnough(middle) ? [tooFew, middle] : [middle, enough];
  }
  return enough;
}

/** Student's two-sided critical value: the t for which P(|T| ≤ t) = `confidence`. */
export function criticalT(confidence: number, degreesOfFreedom: number): number {
  const key = `${confidence} ${degreesOfFreedom}`;
  let t = criticalValues.get(key);
  if (t === undefined) {
    const residual = (angle: number) => centralProbability(angle, degreesOfFreedom) - confidence;
    t = Math.sqrt(degreesOfFreedom) * Math.tan(findRoot(residual, 0, Math.PI / 2));
    criticalValues.set(key, t);
  }
  return t;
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
