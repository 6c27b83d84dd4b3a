import { analysisOf } from '../analyses/index.js';
import { dilutePoints } from '../analyses/models/index.js';
import type { Campaign, Point } from '../campaign/campaign.js';
import { describeChanges } from '../campaign/changes.js';
import { sampleCost, sampleRuleOf } from '../campaign/cost.js';
import { cellsKey, seriesKey } from '../campaign/keys.js';
import { type FilteredPoint, isScreened } from '../screening/blocks.js';
import { type Pilot, runPilot } from '../screening/pilot.js';
import { definitionOf, findCampaign } from '../store/catalogue/campaigns.js';
import {
  type Database,
  hasCatalogue,
  locateStore,
  withDatabase,
} from '../store/catalogue/database.js';
import { countStored } from '../store/catalogue/results.js';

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
const MOST_PILOTS = 40;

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
    if (
      missing > 0 &&
      analysisOf(point).takesCell &&
      isScreened(point) &&
      !unscreened.has(cellsKey(point))
    ) {
      unscreened.set(cellsKey(point), [point, missing]);
    }
  });
  const filters = planFilters([...unscreened.values()]);
  const screeningSeconds = filters.reduce((sum, { seconds }) => sum + seconds, 0);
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

/** Of very many filters, an even spread stands for all. */
function planFilters(filtered: [FilteredPoint, number][]): FilterPlan[] {
  const stride = Math.ceil(filtered.length / MOST_PILOTS);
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
