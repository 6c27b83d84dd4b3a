import type { Point } from '../campaign/campaign.js';
import { type CampaignSource, campaignFrom } from '../campaign/from-source.js';
import { InputError, messageOf } from '../errors.js';
import { createGenerator, isDeterministic } from '../packing/generator.js';
import type { Row } from '../table.js';
import { diluteAnalysis } from './dilute.js';
import { DEFAULT_DILUTE_SETTINGS } from './dilute-settings.js';
import { dilutePoints, MODEL_NAMES, modelValues } from './models/index.js';
import { physicsOf } from './models/physics.js';
import { isOnLattice } from './symmetry.js';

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
  const diluteRows = new Map<string, Row>();
  return campaign.points.map((point) => estimatePoint(point, diluteRows, options));
}

/** The point with the models that an estimate gives for it. */
export function withDefaultModels(point: Point): Point {
  return point.models.length > 0 ? point : { ...point, models: MODEL_NAMES };
}

function estimatePoint(given: Point, diluteRows: Map<string, Row>, options: EstimateOptions): Row {
  const point = withDefaultModels(given);
  const dilute = dilutePoints(point).map((needed) => {
    if (given.models.length === 0) {
      return { reason: 'it takes a numerical solve; name this model under models to have one' };
    }
    const key = JSON.stringify([needed.recipe, needed.phases]);
    const row = diluteRows.get(key) ?? solveDilute(needed, options);
    diluteRows.set(key, row);
    return row;
  });
  const packingRatioMean = options.packingRatio ?? knownPackingRatio(point) ?? null;
  return Object.assign(
    { point: point.index, ...point.swept, n: 0, packingRatioMean },
    modelValues(point, { summary: { packingRatioMean }, dilute }),
  );
}

function knownPackingRatio(point: Point): number | undefined {
  const { recipe, filter, seed } = point;
  if (recipe !== undefined && isOnLattice(point) && isDeterministic(recipe, filter)) {
    return createGenerator(recipe, undefined, seed).screen(0).packingRatio ?? undefined;
  }
  return filter?.packingRatio?.target;
}

function solveDilute(point: Point, { onDiluteSolve }: EstimateOptions): Row {
  onDiluteSolve?.(point.recipe?.families[0].shape ?? 'particle');
  try {
    const { status, reason, warning, values } = diluteAnalysis.run({
      point: { ...point, analysis: DEFAULT_DILUTE_SETTINGS },
    });
    return { ...values, status, reason: reason ?? null, warning: warning ?? null };
  } catch (error) {
    return { status: 'failed', reason: messageOf(error) };
  }
}
