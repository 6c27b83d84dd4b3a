import { isOnLattice } from '#analyses/linear/lattice-columns';
import { type CampaignSource, campaignFrom } from '#campaign/load';
import { InputError } from '#errors';
import { createGenerator, isDeterministic } from '#numerics/packing/generator';
import { computeSample } from '#sample/compute';
import { seriesKey } from '#sample/keys';
import type { Point } from '#spec/point';
import { modelValues } from '#summary/models/columns';
import { dilutePoints } from '#summary/models/dilute-points';
import { MODEL_NAMES } from '#summary/models/list';
import { physicsOf } from '#summary/models/physics';
import type { Row } from '#table';

const UNSOLVED = { reason: 'it takes a numerical solve; name this model under models to have one' };

export interface EstimateOptions {
  /** Overrides, each as `path=value`, for a campaign that is not loaded yet. */
  set?: string[];
  /** For the MRP models. Without it they take the filter's target, or a lattice's own ratio. */
  packingRatio?: number;
  /** Called before each numerical dilute tensor, which takes a second or more. */
  onDiluteSolve?(shape: string): void;
}

/**
 * The mean-field estimates of every point, as rows of the summary table, with no cell solved.
 * A campaign that names no models gets all of them, and no numerical dilute tensor, so that it is
 * answered at once.
 */
export async function estimate(
  source: CampaignSource,
  options: EstimateOptions = {},
): Promise<Row[]> {
  const { set, packingRatio } = options;
  if (packingRatio !== undefined && !(packingRatio >= 0 && packingRatio <= 1)) {
    throw new InputError(`the packing ratio is ${packingRatio}, but it lies from 0 to 1`);
  }
  const campaign = await campaignFrom(source, { set, needs: 'estimate' });
  const lacking = campaign.points.find((point) => physicsOf(point).length === 0);
  if (lacking !== undefined) {
    const wanted =
      lacking.analysis.type === 'conduction' ? '' : 'elastic constants (E and nu), or ';
    throw new InputError(
      `an estimate needs ${wanted}a conductivity, for the matrix and for every particle and coating`,
    );
  }
  const solved = new Map<string, Row>();
  const rows: Row[] = [];
  for (const given of campaign.points) {
    const point = withDefaultModels(given);
    const dilute: Row[] = [];
    for (const needed of dilutePoints(point)) {
      dilute.push(given.models.length > 0 ? await solveDilute(needed, solved, options) : UNSOLVED);
    }
    const summary = { packingRatioMean: packingRatio ?? knownPackingRatio(point) ?? null };
    const lead = { point: point.index, ...point.swept, n: 0, ...summary };
    rows.push(Object.assign(lead, modelValues(point, { summary, dilute })));
  }
  return rows;
}

/** The point with the models that an estimate gives for it. */
export function withDefaultModels(point: Point): Point {
  return point.models.length > 0 ? point : { ...point, models: MODEL_NAMES };
}

function knownPackingRatio(point: Point): number | undefined {
  const { recipe, filter, seed } = point;
  if (recipe !== undefined && isOnLattice(point) && isDeterministic(recipe, filter)) {
    return createGenerator(recipe, undefined, seed).screen(0).packingRatio ?? undefined;
  }
  return filter?.packingRatio?.target;
}

async function solveDilute(point: Point, solved: Map<string, Row>, options: EstimateOptions) {
  const key = seriesKey(point);
  if (!solved.has(key)) {
    options.onDiluteSolve?.(point.recipe?.families[0].shape ?? 'particle');
    const { signal } = new AbortController();
    solved.set(key, (await computeSample({ point, sample: 0, candidate: 0, signal })).row);
  }
  return solved.get(key) as Row;
}
