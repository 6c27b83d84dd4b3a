// Prepares a campaign's points for a run: their keys, and their groups. A group is the points
// that one point workflow takes.

import { analysisOf } from '#analyses/registry';
import { groupBy } from '#numerics/math/collections';
import { clamp, sumOf } from '#numerics/math/scalars';
import { sampleCost, sampleRuleOf } from '#sample/cost';
import { cellsKey, seriesKey } from '#sample/keys';
import { isScreened, screeningKey } from '#sample/screening/blocks';
import type { Campaign, Point } from '#spec/point';
import type { StoredPoint } from '#store/catalogue/points';
import { dilutePoints } from '#summary/models/dilute-points';
import type { Scheduling } from '../contract.js';
import { batchShare } from './tasks.js';

/** A workflow costs as much as several activities, so small points share one. */
const BATCHES_PER_GROUP = 64;
const POINTS_PER_GROUP = 500;

/** A larger sharing group is split. */
const POINTS_PER_SHARING_GROUP = 2_000;

/** A guess, since the acceptance rate is not known yet. */
const BATCHES_PER_SCREENING = 4;

/** A short campaign is cut into about this many batches, so that all workers finish together. */
const MIN_BATCHES = 200;

export function planGroups(campaign: Campaign, run: string, scheduling: Scheduling) {
  const points = storedPoints(campaign, run);
  const totalSeconds = sumOf(points, ({ spec, wanted }) => wanted * sampleCost(spec).seconds);
  const { least, most } = scheduling.batchSeconds;
  const batchSeconds = clamp(totalSeconds / MIN_BATCHES, least, most);
  return { points, batchSeconds, groups: assignGroups(points, batchSeconds) };
}

/** The campaign's points, then each dilute problem that their models need, once. */
function storedPoints({ name, points }: Campaign, run: string): StoredPoint[] {
  const toStored = (point: Point, index: number, isListed: boolean): StoredPoint => {
    const spec = { ...point, samples: sampleRuleOf(point) };
    const screening = isScreened(spec) ? screeningKey(spec) : null;
    const keys = { series: seriesKey(spec), screening, dilute: [] };
    const counts = { wanted: spec.samples.min, reached: spec.samples.min };
    return { run, index, campaign: name, group: 0, isListed, ...counts, ...keys, spec };
  };
  const stored = points.map((point, index) => toStored(point, index, true));
  const problems = new Map<string, Point>();
  for (const point of stored) {
    for (const problem of dilutePoints(point.spec)) {
      const series = seriesKey(problem);
      problems.set(series, problem);
      point.dilute.push(series);
    }
  }
  const unlisted = [...problems.values()].map((problem, k) =>
    toStored(problem, points.length + k, false),
  );
  return [...stored, ...unlisted];
}

/** Sets each point's `group` and returns the number of groups. */
function assignGroups(points: StoredPoint[], batchSeconds: number): number {
  let [group, pointCount, batches] = [0, 0, 0];
  for (const sharingGroup of sharingGroupsOf(points)) {
    if (pointCount >= POINTS_PER_GROUP || batches >= BATCHES_PER_GROUP) {
      [group, pointCount, batches] = [group + 1, 0, 0];
    }
    for (const point of sharingGroup) {
      point.group = group;
      batches += point.wanted * batchShare(point.spec, batchSeconds).share;
    }
    pointCount += sharingGroup.length;
    batches += sharingGroup[0].screening === null ? 0 : BATCHES_PER_SCREENING;
  }
  return group + 1;
}

/** Points that share a screening, meshes or results, which one workflow then makes once. */
function* sharingGroupsOf(points: StoredPoint[]): Generator<StoredPoint[]> {
  const byKey = groupBy(points, ({ spec, screening, series }) => {
    const sharesCells = screening !== null || analysisOf(spec).meshing?.(spec) !== undefined;
    return sharesCells ? cellsKey(spec) : series;
  });
  for (const sharingGroup of byKey.values()) {
    for (let first = 0; first < sharingGroup.length; first += POINTS_PER_SHARING_GROUP) {
      yield sharingGroup.slice(first, first + POINTS_PER_SHARING_GROUP);
    }
  }
}
