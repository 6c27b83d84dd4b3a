// What `rvesweep plan` reports: the work that a campaign still needs, and its rough cost.

import { describeChanges } from '#campaign/changes';
import { sumOf } from '#numerics/math/scalars';
import { sampleCost, sampleRuleOf } from '#sample/cost';
import { cellsKey, seriesKey } from '#sample/keys';
import { type FilteredPoint, isScreened } from '#sample/screening/blocks';
import { type Pilot, runPilot } from '#sample/screening/pilot';
import type { Campaign, Point } from '#spec/point';
import { definitionOf, findCampaign } from '#store/catalogue/campaigns';
import { type Database, hasCatalogue, locateStore, withDatabase } from '#store/catalogue/database';
import { countStored } from '#store/catalogue/results';
import { dilutePoints } from '#summary/models/dilute-points';

export interface FilterPlan extends Pilot {
  /** The first of the points that share these candidates. */
  point: number;
  /** Null if the pilot gives no hope of a hit. */
  candidates: number | null;
  budget: number;
  seconds: number;
}

export interface Plan {
  name: string;
  points: number;
  /** At least this many; with a precision rule, at most `maxSamples`. */
  samples: number;
  maxSamples: number;
  stored: number;
  /** Rough: the work on one core for the samples that are not stored, and one sample's memory. */
  seconds: number;
  memoryBytes: number;
  filters: FilterPlan[];
  changes: string[];
  warnings: string[];
}

const PILOT_SECONDS = { each: 0.5, all: 4 };
const MAX_PILOTS = 40;

export async function planCampaign(campaign: Campaign, store?: string): Promise<Plan> {
  const { name, points, warnings } = campaign;
  const problems = new Map(points.flatMap(dilutePoints).map((point) => [seriesKey(point), point]));
  const all = [...points, ...problems.values()];
  const location = locateStore(store);
  const { stored, changes } = hasCatalogue(location)
    ? await withDatabase(location, (db) => lookUp(db, campaign, all))
    : { stored: all.map(() => 0), changes: [] };

  const plan = { samples: 0, maxSamples: 0, stored: 0, seconds: 0, memoryBytes: 0 };
  const unscreened = new Map<string, [FilteredPoint, number]>();
  all.forEach((point, index) => {
    const { min, max } = sampleRuleOf(point);
    const { seconds, bytes } = sampleCost(point);
    const missing = min - stored[index];
    plan.seconds += missing * seconds;
    plan.memoryBytes = Math.max(plan.memoryBytes, bytes);
    if (index < points.length) {
      plan.samples += min;
      plan.maxSamples += max;
      plan.stored += stored[index];
    }
    if (missing > 0 && isScreened(point) && !unscreened.has(cellsKey(point))) {
      unscreened.set(cellsKey(point), [point, missing]);
    }
  });
  const filters = planFilters([...unscreened.values()]);
  const screeningSeconds = sumOf(filters, ({ seconds }) => seconds);
  plan.seconds += (screeningSeconds * unscreened.size) / Math.max(filters.length, 1);
  return { name, points: points.length, ...plan, filters, changes, warnings };
}

async function lookUp(db: Database, campaign: Campaign, points: Point[]) {
  const previous = await findCampaign(db, campaign.name);
  const wanted = points.map((point) => ({
    series: seriesKey(point),
    count: sampleRuleOf(point).min,
  }));
  return {
    stored: await countStored(db, wanted),
    changes: previous ? describeChanges(definitionOf(previous).document, campaign.document) : [],
  };
}

/** Runs a pilot for each filter or, if there are very many, for an evenly spread choice. */
function planFilters(filtered: [FilteredPoint, number][]): FilterPlan[] {
  const stride = Math.ceil(filtered.length / MAX_PILOTS);
  const chosen = filtered.filter((_, index) => index % stride === 0);
  const pilotSeconds = Math.min(PILOT_SECONDS.each, PILOT_SECONDS.all / chosen.length);
  return chosen.map(([point, missing]) => {
    const pilot = runPilot(point, pilotSeconds);
    const needed = Math.ceil(missing / pilot.acceptanceRate);
    const { budget } = point.filter;
    const candidates = needed <= Number.MAX_SAFE_INTEGER ? needed : null;
    const seconds =
      Math.min(needed, pilot.givesUpAfter ?? budget, budget) * pilot.secondsPerCandidate;
    return { point: point.index, ...pilot, candidates, budget, seconds };
  });
}
