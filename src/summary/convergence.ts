// The table `convergence`: what a sweep over `count` says about the size of the cell.

import { isOnLattice } from '#analyses/linear/lattice-columns';
import { groupBy } from '#numerics/math/collections';
import { sumOf } from '#numerics/math/scalars';
import { fitSizeEffect, samplesForPrecision } from '#numerics/statistics/size-effect';
import type { Campaign, Point } from '#spec/point';
import {
  type Column,
  floatColumn,
  integerColumn,
  mergeColumns,
  type Row,
  textColumn,
} from '#table';

/** For points whose `samples` name no precision. */
const DEFAULT_PRECISION = 0.005;

const MAIN_RESULTS = ['bulk', 'shear', 'young', 'conductivity'];

const NO_FIT = 'the fit needs two counts or more, each with two or more samples that differ';

/**
 * One row for each point that differs from another in its particle count alone. Undefined if
 * there is none, or no result to fit. `summaryRows` are the summary's, with their `point`.
 */
export function sizeConvergence(
  campaign: Campaign,
  summaryRows: Iterable<Row>,
  sampleColumns: (point: Point) => Column[],
): { columns: Column[]; rows: Row[] } | undefined {
  const series = seriesOf(campaign.points)
    .map((points) => ({ points, results: fittedResults(points[0], sampleColumns(points[0])) }))
    .filter(({ results }) => results.length > 0);
  if (series.length === 0) {
    return undefined;
  }
  const summaries = new Map(Array.from(summaryRows, (row) => [Number(row.point), row]));
  const rows = series.flatMap(({ points, results }) => seriesRows(points, results, summaries));
  const columns = mergeColumns([
    [integerColumn('point', 'The number of the design point'), ...campaign.sweptColumns],
    [integerColumn('particles', 'The particles in a cell, of all families')],
    [floatColumn('precision', '1', 'The error wanted of the mean, size bias included')],
    ...series.flatMap(({ results }) => results.map(convergenceColumns)),
    [textColumn('reason', 'Why figures are missing')],
  ]);
  return { columns, rows: rows.sort((a, b) => Number(a.point) - Number(b.point)) };
}

function seriesOf(points: Point[]): Point[][] {
  const random = points.filter((point) => countOf(point) > 0 && !isOnLattice(point));
  const hasSeveralCounts = (group: Point[]) => new Set(group.map(countOf)).size > 1;
  if (!hasSeveralCounts(random)) {
    return [];
  }
  return [...groupBy(random, keyWithoutSize).values()].filter(hasSeveralCounts);
}

/** Equal for points that are one material in cells of any size. */
function keyWithoutSize(point: Point): string {
  const { recipe, filter, phases, analysis, seed } = point;
  const share = (part: number, whole: number) => (part / whole).toPrecision(9);
  const size = recipe?.size.map((edge) => share(edge, recipe.size[0]));
  const families = recipe?.families.map((family) => ({
    ...family,
    count: share(family.count ?? 0, countOf(point)),
  }));
  // The default gap shrinks with the particles, so only a swept gap tells series apart.
  const minGap = Object.entries(point.swept).filter(([name]) => /minGap$/i.test(name));
  return JSON.stringify([{ ...recipe, size, families, minGap }, filter, phases, analysis, seed]);
}

function countOf({ recipe }: Point): number {
  return sumOf(recipe?.families ?? [], ({ count }) => count ?? 0);
}

function fittedResults(point: Point, sampleColumns: Column[]): Column[] {
  const wanted = [...MAIN_RESULTS, point.samples.of];
  return sampleColumns.filter(({ name }) => wanted.includes(name));
}

function convergenceColumns({ name, unit, description }: Column): Column[] {
  const about = (text: string) => `${description}: ${text}`;
  return [
    floatColumn(`${name}VarianceExponent`, '1', about('its variance falls as count to minus this')),
    floatColumn(`${name}FittedStd`, unit, about('fitted standard deviation at this count')),
    floatColumn(`${name}Limit`, unit, about('mean for an endless cell')),
    floatColumn(`${name}LimitLow`, unit, about("lower end of the limit's interval")),
    floatColumn(`${name}LimitHigh`, unit, about("upper end of the limit's interval")),
    floatColumn(`${name}SizeBias`, '1', about('fitted mean at this count over the limit, less 1')),
    integerColumn(`${name}SamplesNeeded`, about('samples of this count that give the precision')),
    integerColumn(`${name}CheapestCount`, about('the swept count that gives it at least cost')),
    integerColumn(`${name}CheapestSamples`, about('samples needed at that count')),
  ];
}

function seriesRows(points: Point[], results: Column[], summaries: Map<number, Row>): Row[] {
  const [first] = points;
  const precision = first.samples.precision ?? DEFAULT_PRECISION;
  const rows: Row[] = points.map((point) => ({
    point: point.index,
    ...point.swept,
    particles: countOf(point),
    precision,
  }));
  for (const { name } of results) {
    const figures = resultFigures(name, points, summaries, precision);
    rows.forEach((row, index) => {
      Object.assign(row, figures[index]);
    });
  }
  return rows;
}

/** The figures of one result, for each of the points. */
function resultFigures(
  name: string,
  points: Point[],
  summaries: Map<number, Row>,
  precision: number,
): Row[] {
  const { confidence } = points[0];
  const ensembles = points.map((point) => {
    const summary = summaries.get(point.index) ?? {};
    return {
      count: countOf(point),
      samples: Number(summary.n ?? 0),
      mean: Number(summary[`${name}Mean`]),
      deviation: Number(summary[`${name}Std`] ?? 0),
    };
  });
  const effect = fitSizeEffect(ensembles, confidence);
  if (effect === undefined) {
    return points.map(() => ({ reason: NO_FIT }));
  }
  const plans = points.map((point) => {
    const count = countOf(point);
    const samples = samplesForPrecision(effect, count, precision, confidence);
    // At one accuracy, the unknowns of a solve grow in step with the particles.
    return { count, samples, cost: count * (samples ?? Infinity) };
  });
  const cheapest = plans.reduce((best, plan) => (plan.cost < best.cost ? plan : best));
  return plans.map(({ count, samples }) => ({
    [`${name}VarianceExponent`]: effect.exponent,
    [`${name}FittedStd`]: effect.deviationAt(count),
    [`${name}Limit`]: effect.limit,
    [`${name}LimitLow`]: effect.limit - effect.limitHalfWidth,
    [`${name}LimitHigh`]: effect.limit + effect.limitHalfWidth,
    [`${name}SizeBias`]: effect.biasAt(count) / effect.limit,
    [`${name}SamplesNeeded`]: samples ?? null,
    [`${name}CheapestCount`]: cheapest.samples === undefined ? null : cheapest.count,
    [`${name}CheapestSamples`]: cheapest.samples ?? null,
    ...(samples === undefined && { reason: 'at this count a size bias exceeds the precision' }),
  }));
}
