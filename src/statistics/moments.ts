import { studentFactor } from './student.js';

/** Beyond this count, Student’s factor no longer changes by an amount that matters. */
const NORMAL_COUNT = 2048;

/** Mean and spread of a stream of numbers, free of cancellation (Welford 1962). */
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
export function halfWidthOf(deviation: number, count: number, confidence: number): number {
  return (studentFactor(confidence, count - 1) * deviation) / Math.sqrt(count);
}

/** The least count, two or more, for which values with this spread give this half-width. */
export function countForHalfWidth(
  deviation: number,
  halfWidth: number,
  confidence: number,
): number {
  const isEnough = (count: number) => halfWidthOf(deviation, count, confidence) <= halfWidth;
  if (!isEnough(NORMAL_COUNT)) {
    return Math.ceil(((studentFactor(confidence, NORMAL_COUNT) * deviation) / halfWidth) ** 2);
  }
  let [tooFew, enough] = [1, NORMAL_COUNT];
  while (enough - tooFew > 1) {
    const middle = Math.floor((tooFew + enough) / 2);
    [tooFew, enough] = isEnough(middle) ? [tooFew, middle] : [middle, enough];
  }
  return enough;
}
