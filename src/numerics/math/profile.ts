// How a volume fraction varies along a position x that runs from 0 to 1.

/** amplitude·exp(−rate·(x − centre)²) + offset + slope·x */
export interface GaussianProfile {
  amplitude: number;
  rate: number;
  centre: number;
  offset: number;
  slope: number;
}

/** A named profile is scaled to a mean fraction; the others give the fraction itself. */
export type Profile =
  | 'uniform'
  | 'linear'
  | 'sigmoid'
  | { polynomial: number[] }
  | { table: [position: number, fraction: number][] }
  | { gaussian: GaussianProfile };

const SIGMOID_STEEPNESS = 10;
const SURVEY_INTERVALS = 2000;

export function isNamedProfile(profile: Profile): profile is Extract<Profile, string> {
  return typeof profile === 'string';
}

/** The fraction at `position`. Only the named profiles use `meanFraction`. */
export function fractionAt(profile: Profile, position: number, meanFraction: number): number {
  if (profile === 'uniform') {
    return meanFraction;
  }
  if (profile === 'linear') {
    return 2 * meanFraction * position;
  }
  if (profile === 'sigmoid') {
    return (2 * meanFraction) / (1 + Math.exp(-SIGMOID_STEEPNESS * (position - 0.5)));
  }
  if ('polynomial' in profile) {
    return profile.polynomial.reduceRight((sum, coefficient) => sum * position + coefficient, 0);
  }
  if ('table' in profile) {
    return interpolate(profile.table, position);
  }
  const { amplitude, rate, centre, offset, slope } = profile.gaussian;
  return amplitude * Math.exp(-rate * (position - centre) ** 2) + offset + slope * position;
}

/** The least, the largest and the mean fraction over the whole length. */
export function surveyProfile(
  profile: Profile,
  meanFraction: number,
): { least: number; largest: number; mean: number } {
  let least = Infinity;
  let largest = -Infinity;
  let sum = 0;
  for (let index = 0; index <= 2 * SURVEY_INTERVALS; index++) {
    const fraction = fractionAt(profile, index / (2 * SURVEY_INTERVALS), meanFraction);
    least = Math.min(least, fraction);
    largest = Math.max(largest, fraction);
    const isMidpoint = index % 2 === 1;
    sum += isMidpoint ? fraction : 0;
  }
  return { least, largest, mean: sum / SURVEY_INTERVALS };
}

/** Straight lines between the rows. Two rows at one position make a jump. */
function interpolate(table: [number, number][], position: number): number {
  const next = table.findIndex(([rowPosition]) => rowPosition > position);
  if (next <= 0) {
    return table[next === 0 ? 0 : table.length - 1][1];
  }
  const [fromPosition, fromFraction] = table[next - 1];
  const [toPosition, toFraction] = table[next];
  const share = (position - fromPosition) / (toPosition - fromPosition);
  return fromFraction + share * (toFraction - fromFraction);
}
