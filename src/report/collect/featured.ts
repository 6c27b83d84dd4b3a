// Which of a campaign's many results a reader wants to see first.

import { isOnLattice } from '#analyses/linear/lattice-columns';
import { analysisOf } from '#analyses/registry';
import type { Point } from '#spec/point';
import { hasDirections } from '#summary/models/directions';
import type { Column } from '#table';

const MAX_FEATURED = 6;

/** An analysis that is not named here shows its first results. */
const FEATURED: Record<string, (point: Point) => string[]> = {
  elastic: elasticFeatured,
  conduction: (point) => (hasDirections(point) ? ['k11', 'k22', 'k33'] : ['conductivity']),
  dilute: () => ['a0', 'a1', 'a2', 'a3', 'a12', 'a21', 'gradient1', 'gradient2'],
  magnetostriction: () => ['deltaStrain11', 'b1', 'q11', 'q12', 'c11', 'c22'],
  none: () => ['packingRatio'],
};

/** `results` are the result columns of all the points. */
export function featuredResults(points: Point[], results: Column[]): string[] {
  const wanted = new Set<string | undefined>();
  for (const point of points) {
    const featuredOf = FEATURED[point.analysis.type] ?? firstResults;
    for (const name of [point.samples.of, ...featuredOf(point)]) {
      wanted.add(name);
    }
  }
  const present = [...wanted].flatMap((name) => results.filter((one) => one.name === name));
  return present.slice(0, MAX_FEATURED).map(({ name }) => name);
}

function elasticFeatured(point: Point): string[] {
  const hasFibres = point.recipe?.families.some(({ shape }) => shape === 'fibre');
  if (isOnLattice(point) && !hasFibres) {
    return ['bulk', 'g1', 'g2', 'e1', 'cte11'];
  }
  if (hasDirections(point)) {
    return ['e1', 'e2', 'g12', 'g23', 'cte11', 'cte22', 'nu12', 'nu23'];
  }
  return ['young', 'shear', 'bulk', 'poisson', 'cte11'];
}

function firstResults(point: Point): string[] {
  return analysisOf(point)
    .columns(point)
    .filter(({ isResult }) => isResult)
    .map(({ name }) => name);
}
