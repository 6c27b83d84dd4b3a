/** The Langevin function L(x) = coth x − 1/x, in forms free of cancellation near zero. */
export interface Langevin {
  /** L(x)/x. */
  ratio: number;
  /** L′(x). */
  slope: number;
  /** The integral of L from 0 to x. */
  integral: number;
}

const SERIES_BELOW = 0.1;

/** L(x)/x in powers of x². */
const SERIES = [1 / 3, -1 / 45, 2 / 945, -1 / 4725, 2 / 93555];

/** For x ≥ 0. */
export function langevin(x: number): Langevin {
  if (x >= SERIES_BELOW) {
    const rise = -Math.expm1(-2 * x);
    return {
      ratio: (2 / rise - 1 - 1 / x) / x,
      slope: 1 / (x * x) - (4 * (1 - rise)) / (rise * rise),
      integral: x + Math.log(rise / (2 * x)),
    };
  }
  const sums = { ratio: 0, slope: 0, integral: 0 };
  let power = 1;
  for (let term = 0; term < SERIES.length; term++) {
    sums.ratio += SERIES[term] * power;
    sums.slope += SERIES[term] * power * (2 * term + 1);
    power *= x * x;
    sums.integral += (SERIES[term] * power) / (2 * term + 2);
  }
  return sums;
}
