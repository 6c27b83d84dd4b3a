const MAX_STEPS = 300;

/**
 * A root of `f` between `low` and `high`, where it has opposite signs, to rounding error.
 * Regula falsi with the Illinois rule; every fourth step bisects, which bounds the work.
 */
export function findRoot(f: (x: number) => number, low: number, high: number): number {
  let [other, otherValue] = [low, f(low)];
  let [latest, latestValue] = [high, f(high)];
  if (otherValue === 0) {
    return other;
  }
  if (!(Math.sign(otherValue) * Math.sign(latestValue) <= 0)) {
    throw new Error(`no root lies between ${low} and ${high}`);
  }
  for (let step = 1; step <= MAX_STEPS && latestValue !== 0; step++) {
    if (Math.abs(latest - other) <= 2 * Number.EPSILON * Math.abs(latest)) {
      break;
    }
    const share = step % 4 === 0 ? 0.5 : latestValue / (latestValue - otherValue);
    const next = latest + share * (other - latest);
    const nextValue = f(next);
    if (Math.sign(nextValue) === Math.sign(latestValue)) {
      otherValue /= 2;
    } else {
      [other, otherValue] = [latest, latestValue];
    }
    [latest, latestValue] = [next, nextValue];
  }
  return latest;
}
