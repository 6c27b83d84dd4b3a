// Lays a campaign's points out for a run: their keys, and which point workflow takes each.

import { analysisOf } from '../../src/analyses/index.js';
import { dilutePoints } from '../../src/analyses/models/index.js';
import type { Campaign, Point } from '../../src/campaign/campaign.js';
import { sampleCost, sampleRuleOf } from '../../src/campaign/cost.js';
import { cellsKey, seriesKey } from '../../src/campaign/keys.js';
import { isScreened, screeningKey } from '../../src/screening/blocks.js';
import type { StoredPoint } from '../../src/store/catalogue/points.js';
import type { Pace } from '../contract.js';
import { batchShare } from './sizing.js';

/** A workflow costs as much as several activities, so small points share one. */
const BATCHES_PER_GROUP = 64;
const POINTS_PER_GROUP = 500;

/** Points that share costly cells stay together up to this number. */
const POINTS_PER_COHORT = 2_000;

/** A guess, since the acceptance rate is not known yet. */
const BATCHES_PER_SCREENING = 4;

/** A short campaign is cut into about this many batches, so that all workers finish together. */
const FEWEST_BATCHES = 200;

export interface Layout {
  points: StoredPoint[];
  groups: number;
  batchSeconds: number;
}

export function layOut(campaign: Campaign, run: string, pace: Pace): Layout {
  const points = storedPoints(campaign, run);
  const total = points.reduce(
    (sum, { spec, wanted }) => sum + wanted * sampleCost(spec).seconds,
    0,
  );
  const { least, most } = pace.batchSeconds;
  const batchSeconds = Math.min(Math.max(total / FEWEST_BATCHES, least), most);
  return { points, batchSeconds, groups: assignGroups(points, batchSeconds) };
}

/** The campaign's points, then each dilute problem that their models need, once. */
function storedPoints({ name, points }: Campaign, run: string): StoredPoint[] {
  const store = (point: Point, index: number, isListed: boolean): StoredPoint => {
    const spec = { ...point, samples: sampleRuleOf(point) };
    const { min } = spec.samples;
    const screening = analysisOf(spec).takesCell && isScreened(spec) ? screeningKey(spec) : null;
    const keys = { series: seriesKey(spec), screening, dilute: [] };
    return {
      run,
      index,
      campaign: name,
      group: 0,
      isListed,
      wanted: min,
      reached: min,
      ...keys,
      spec,
    };
  };
  const stored = points.map((point, index) => store(point, index, true));
  const problems = new Map<string, Point>();
  for (const point of stored) {
    for (const problem of dilutePoints(point.spec)) {
      const series = seriesKey(problem);
      problems.set(series, problem);
      point.dilute.push(series);
    }
  }
  const hidden = [...problems.values()].map((problem, k) =>
    store(problem, points.length + k, false),
  );
  return [...stored, ...hidden];
}

/** Sets each point's `group` and returns the number of groups. */
function assignGroups(points: StoredPoint[], batchSeconds: number): number {
  let [group, members, batches] = [0, 0, 0];
  for (const cohort of cohortsOf(points)) {
    if (members >= POINTS_PER_GROUP || batches >= BATCHES_PER_GROUP) {
      [group, members, batches] = [group + 1, 0, 0];
    }
    for (const point of cohort) {
      point.group = group;
      batches += point.wanted * batchShare(point.spec, batchSeconds).share;
    }
    members += cohort.length;
    batches += cohort[0].screening === null ? 0 : BATCHES_PER_SCREENING;
  }
  return group + 1;
}

/** Points that share a screening, meshes or results, which one workflow then makes once. */
function* cohortsOf(points: StoredPoint[]): Generator<StoredPoint[]> {
  const cohorts = new Map<string, StoredPoint[]>();
  for (const point of points) {
    const { spec, screening, series } = point;
    const sharesCells = screening !== null || analysisOf(spec).meshing?.(spec) !== undefined;
    const key = sharesCells ? cellsKey(spec) : series;
    const cohort = cohorts.get(key) ?? [];
    cohort.push(point);
    cohorts.set(key, cohort);
  }
  for (const cohort of cohorts.values()) {
    for (let first = 0; first < cohort.length; first += POINTS_PER_COHORT) {
      yield cohort.slice(first, first + POINTS_PER_COHORT);
    }
  }
}
