/** Runs `work` and returns its value, with the CPU seconds of the whole process. */
export function timed(work) {
  const before = process.cpuUsage();
  const value = work();
  const { user, system } = process.cpuUsage(before);
  return { value, seconds: (user + system) / 1e6 };
}

/** The run of `work` with the median time, after one run that warms the compiler up. */
export function medianRun(work, runs = 5) {
  work();
  const results = Array.from({ length: runs }, () => timed(work));
  return results.sort((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)];
}

/**
 * The fastest run of `work`, repeated at least `runs` times and for `seconds` in all. A shared
 * machine has slow spells, which would otherwise decide a ratio. `work` returns its own `seconds`.
 */
export function fastestRun(work, { runs = 3, seconds = 0 }) {
  const results = [];
  for (let spent = 0; results.length < runs || spent < seconds; spent += results.at(-1).seconds) {
    results.push(work());
  }
  return results.reduce((best, run) => (run.seconds < best.seconds ? run : best));
}

/** Prints one figure. A missed `atMost` or `atLeast` is marked and fails the benchmark. */
export function report(label, value, unit = '', { atMost, atLeast } = {}) {
  let line = `${label.padEnd(72)} ${Number(value.toPrecision(3))} ${unit}`.trimEnd();
  if (atMost !== undefined || atLeast !== undefined) {
    const met = value <= (atMost ?? Infinity) && value >= (atLeast ?? -Infinity);
    const bounds = [atLeast !== undefined && `≥ ${atLeast}`, atMost !== undefined && `≤ ${atMost}`];
    line += `  (target ${bounds.filter(Boolean).join(', ')}: ${met ? 'met' : 'MISSED'})`;
    if (!met) {
      process.exitCode = 1;
    }
  }
  console.log(line);
}
