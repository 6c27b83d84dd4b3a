import { dot } from '#numerics/math/matrices';
import { gaussLegendre } from '#numerics/math/quadrature';
import { createGenerator } from '#numerics/packing/generator';
import { Moments } from '#numerics/statistics/moments';
import type { FilteredPoint } from './blocks.js';
import { isHopeless, TRIALS } from './give-up.js';
import { addToHistogram, barsOf, binOf, type Histogram } from './histogram.js';

export interface Pilot {
  tried: number;
  hits: number;
  /** The expected share of candidates that the filter accepts. */
  acceptanceRate: number;
  secondsPerCandidate: number;
  /** The candidates after which a run is expected to give up, if it is. */
  givesUpAfter: number | null;
  /** False if no candidate gave a cell at all. */
  hasCells: boolean;
}

const ENOUGH_HITS = 100;

/** With fewer hits than this, their count says less than the spread of all the ratios. */
const FEW_HITS = 5;

/** Fewer ratios than this do not show their range. */
const FEWEST_TO_JUDGE = 30;

/** Screens candidates for about `seconds` of CPU time, to see what the filter will cost. */
export function runPilot({ recipe, filter, seed }: FilteredPoint, seconds: number): Pilot {
  const generator = createGenerator(recipe, filter, seed);
  const roots = new Moments();
  const histogram: Histogram = new Map();
  const started = process.cpuUsage();
  let [tried, hits, elapsed] = [0, 0, 0];
  while (elapsed < seconds && hits < ENOUGH_HITS) {
    const { accepted, packingRatio } = generator.screen(tried++);
    hits += accepted ? 1 : 0;
    addToHistogram(histogram, binOf(packingRatio));
    if (packingRatio !== null) {
      roots.add(Math.sqrt(packingRatio));
    }
    elapsed = process.cpuUsage(started).user / 1e6;
  }
  const window = filter.packingRatio;
  const canFit = hits < FEW_HITS && window !== undefined && roots.count > 1 && roots.deviation > 0;
  const fitted = canFit ? (shareWithin(window, roots) * roots.count) / tried : 0;
  // The fit knows only the packing ratio, so it may not promise more than the pilot could miss.
  const acceptanceRate = canFit ? Math.min(fitted, (hits + 1) / tried) : hits / tried;
  const bars = barsOf(histogram);
  const canJudge = hits === 0 && (bars.length === 0 || tried >= FEWEST_TO_JUDGE);
  const givesUpAfter = TRIALS.find((trial) => canJudge && isHopeless(filter, bars, trial)) ?? null;
  const secondsPerCandidate = elapsed / tried;
  return {
    tried,
    hits,
    acceptanceRate,
    secondsPerCandidate,
    givesUpAfter,
    hasCells: bars.length > 0,
  };
}

/** The square root of the packing ratio is close to normal, well into its tails. */
function shareWithin(
  { target, tolerance }: { target: number; tolerance: number },
  roots: Moments,
): number {
  const [low, high] = [Math.max(target - tolerance, 0), target + tolerance].map(
    (ratio) => (Math.sqrt(ratio) - roots.mean) / roots.deviation,
  );
  const { nodes, weights } = gaussLegendre(32, low, high);
  const densities = nodes.map((z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI));
  return dot(weights, densities);
}
