import { dot } from '../math/matrices.js';
import { gaussLegendre } from '../math/quadrature.js';
import { createGenerator } from '../packing/generator.js';
import { Moments } from '../statistics/moments.js';
import type { FilteredPoint } from './blocks.js';

export interface Pilot {
  tried: number;
  hits: number;
  /** The expected share of candidates that the filter accepts. */
  acceptanceRate: number;
  secondsPerCandidate: number;
}

const ENOUGH_HITS = 100;

/** With fewer hits than this, their count says less than the spread of all the ratios. */
const FEW_HITS = 5;

/** Screens candidates for about `seconds`, to see what the filter will cost. */
export function runPilot({ recipe, filter, seed }: FilteredPoint, seconds: number): Pilot {
  const generator = createGenerator(recipe, filter, seed);
  const roots = new Moments();
  const started = performance.now();
  let [tried, hits, elapsed] = [0, 0, 0];
  while (elapsed < seconds && hits < ENOUGH_HITS) {
    const { accepted, packingRatio } = generator.screen(tried++);
    hits += accepted ? 1 : 0;
    if (packingRatio !== null) {
      roots.add(Math.sqrt(packingRatio));
    }
    elapsed = (performance.now() - started) / 1000;
  }
  const window = filter.packingRatio;
  const canFit = hits < FEW_HITS && window !== undefined && roots.count > 1 && roots.deviation > 0;
  const fitted = canFit ? (shareWithin(window, roots) * roots.count) / tried : 0;
  // The fit knows only the packing ratio, so it may not promise more than the pilot could miss.
  const acceptanceRate = canFit ? Math.min(fitted, (hits + 1) / tried) : hits / tried;
  return { tried, hits, acceptanceRate, secondsPerCandidate: elapsed / tried };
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
