import type { Point } from '../../campaign/campaign.js';
import { messageOf } from '../../errors.js';
import { isPositiveDefinite } from '../../math/eigen.js';
import type { Matrix } from '../../math/matrices.js';
import { type Composite, NotApplicable } from '../../meanfield/composite.js';
import { isEmpty, type Law } from '../../meanfield/law.js';
import type { Row, Value } from '../../table.js';
import { reasonName, slotsOf } from './columns.js';
import { compositeOf } from './composite.js';
import { diluteNeeds } from './dilute-points.js';
import { modelsOf } from './list.js';
import type { Model } from './model.js';
import { type Physics, physicsOf } from './physics.js';

export interface ModelInputs {
  /** The point's means, of which `packingRatioMean` feeds the MRP models. */
  summary: Row;
  /** The sample row of each of `dilutePoints(point)`. */
  dilute: Row[];
}

interface Answer {
  /** One for each variant, or none. */
  laws: Law[];
  /** Why there are none, or what the reader should know about them. */
  reasons: string[];
}

const UNSTABLE = 'the result is no stable material: the volume fraction is beyond its range';
const NO_TENSORS = { tensors: new Map<number, Matrix>(), warnings: [] };
const NO_PROPERTY = 'it needs elastic constants, or a conductivity, for every phase';

/** The values of `modelColumns`. A model without an answer leaves nulls and says why. */
export function modelValues(point: Point, inputs: ModelInputs): Row {
  const estimators = physicsOf(point).map((physics) => ({
    physics,
    ask: createEstimator(point, physics, inputs),
  }));
  const row: Row = {};
  for (const model of modelsOf(point)) {
    const allReasons = estimators.length === 0 ? [NO_PROPERTY] : [];
    for (const { physics, ask } of estimators) {
      const { laws, reasons } = ask(model);
      const values = laws.map((law) => physics.valuesOf(law, point));
      for (const { variant, quantity, value, deviation } of slotsOf(model, physics, point)) {
        const estimate = values[variant]?.[quantity] ?? null;
        row[value.name] = estimate;
        row[deviation.name] = deviationOf(estimate, inputs.summary[`${quantity}Mean`]);
      }
      allReasons.push(...reasons);
    }
    row[reasonName(model)] = [...new Set(allReasons)].join('; ') || null;
  }
  return row;
}

/** Puts one point to one model after another. No model's failure costs the summary its row. */
function createEstimator(point: Point, physics: Physics, { summary, dilute }: ModelInputs) {
  const { packingRatioMean } = summary;
  const packingRatio = typeof packingRatioMean === 'number' ? packingRatioMean : undefined;
  let plain: Composite | undefined;

  function answer(model: Model): Answer {
    const { tensors, warnings } = model.takesAnyShape
      ? numericalTensors(point, physics, dilute)
      : NO_TENSORS;
    plain ??= compositeOf(point, physics);
    const composite = tensors.size === 0 ? plain : compositeOf(point, physics, tensors);
    const laws = [model.estimate(composite, { point, packingRatio })].flat();
    if (!laws.every(({ tensor }) => tensor.every(Number.isFinite))) {
      throw new Error('the result is not finite');
    }
    const isStable = laws.every((law) => isEmpty(law) || isPositiveDefinite(law.tensor));
    return { laws, reasons: isStable ? warnings : [...warnings, UNSTABLE] };
  }

  return (model: Model): Answer => {
    try {
      return answer(model);
    } catch (error) {
      const cause = error instanceof NotApplicable ? '' : 'it failed: ';
      return { laws: [], reasons: [cause + messageOf(error)] };
    }
  };
}

/** The dilute tensors by family, and the warnings that came with them. */
function numericalTensors(point: Point, physics: Physics, rows: Row[]) {
  const tensors = new Map<number, Matrix>();
  const warnings: string[] = [];
  for (const [index, need] of diluteNeeds(point).entries()) {
    if (need.physics !== physics) {
      continue;
    }
    const row = rows[index] ?? { reason: 'it was not computed' };
    if (row.status !== 'ok') {
      throw new NotApplicable(`the dilute tensor is missing: ${row.reason}`);
    }
    if (row.warning) {
      warnings.push(`in the dilute tensor, ${row.warning}`);
    }
    tensors.set(need.family, physics.concentrationOf(row));
  }
  return { tensors, warnings };
}

function deviationOf(estimate: Value, mean: Value | undefined): number | null {
  const isComparable = typeof estimate === 'number' && typeof mean === 'number' && mean !== 0;
  return isComparable ? (estimate - mean) / Math.abs(mean) : null;
}
