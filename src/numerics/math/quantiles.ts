const INTERVALS = 4096;

/** The inverse CDF of the distribution on [from, to] whose density is proportional to `density`. */
export function quantileFunction(
  density: (x: number) => number,
  from: number,
  to: number,
): (share: number) => number {
  const step = (to - from) / INTERVALS;
  const cumulative = new Float64Array(INTERVALS + 1);
  for (let index = 0; index < INTERVALS; index++) {
    cumulative[index + 1] = cumulative[index] + Math.max(0, density(from + (index + 0.5) * step));
  }
  return (share) => {
    const wanted = share * cumulative[INTERVALS];
    let low = 0;
    let high = INTERVALS;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (cumulative[middle] < wanted) {
        low = middle;
      } else {
        high = middle;
      }
    }
    const rise = cumulative[high] - cumulative[low];
    return from + step * (low + (rise > 0 ? (wanted - cumulative[low]) / rise : 0));
  };
}
