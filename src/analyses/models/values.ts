import type { Point } from '../../campaign/campaign.js';
import { messageOf } from '../../errors.js';
import { isPositiveDefinite } from '../../math/eigen.js';
import type { Matrix } from '../../math/matrices.js';
import { NotApplicable } from '../../meanfield/composite.js';
import { isEmpty, type Law } from '../../meanfield/law.js';
import type { Row, Value } from '../../table.js';
import { reasonName, slotsOf } from './columns.js';
import { compositeOf } from './composite.js';
import { diluteNeeds } from './dilute-points.js';
import { modelsOf } from './list.js';
import type { Context, Model } from './model.js';
import { type Physics, physicsOf } from './physics.js';

export interface ModelInputs {
  /** The point's means, of which `packingRatioMean` feeds the MRP models. */
  summary: Row;
  /** The sample row of each of `dilutePoints(point)`. */
  dilute: Row[];
}

/** The values of `modelColumns`. A model without an answer leaves nulls and says why. */
export function modelValues(point: Point, { summary, dilute }: ModelInputs): Row {
  const { packingRatioMean } = summary;
  const packingRatio = typeof packingRatioMean === 'number' ? packingRatioMean : undefined;
  const allPhysics = physicsOf(point);
  const row: Row = {};
  for (const model of modelsOf(point)) {
    const reasons = new Set<string>();
    if (allPhysics.length === 0) {
      reasons.add('it needs elastic constants, or a conductivity, for every phase');
    }
    for (const physics of allPhysics) {
      const laws = lawsOf(model, physics, { point, packingRatio }, dilute, reasons);
      const values = laws.map(physics.valuesOf);
      for (const { variant, quantity, value, deviation } of slotsOf(model, physics, point)) {
        const estimate = values[variant]?.[quantity] ?? null;
        row[value.name] = estimate;
        row[deviation.name] = deviationOf(estimate, summary[`${quantity}Mean`]);
      }
    }
    row[reasonName(model)] = reasons.size === 0 ? null : [...reasons].join('; ');
  }
  return row;
}

/** The model's laws, or none. Adds to `reasons` whatever the reader should know about them. */
function lawsOf(
  model: Model,
  physics: Physics,
  context: Context,
  dilute: Row[],
  reasons: Set<string>,
): Law[] {
  try {
    const { point } = context;
    const numerical = model.takesAnyShape
      ? concentrationsOf(point, physics, dilute, reasons)
      : undefined;
    const laws = [model.estimate(compositeOf(point, physics, numerical), context)].flat();
    if (!laws.every(({ tensor }) => tensor.every(Number.isFinite))) {
      throw new Error('the result is not finite');
    }
    if (!laws.every((law) => isEmpty(law) || isPositiveDefinite(law.tensor))) {
      reasons.add('the result is no stable material: the volume fraction is beyond its range');
    }
    return laws;
  } catch (error) {
    reasons.add(error instanceof NotApplicable ? error.message : `it failed: ${messageOf(error)}`);
    return [];
  }
}

function concentrationsOf(point: Point, physics: Physics, dilute: Row[], reasons: Set<string>) {
  const byFamily = new Map<number, Matrix>();
  diluteNeeds(point).forEach((need, index) => {
    if (need.physics !== physics) {
      return;
    }
    const { status, reason, warning } = dilute[index] ?? { reason: 'it was not computed' };
    if (status !== 'ok') {
      throw new NotApplicable(`the dilute tensor is missing: ${reason}`);
    }
    if (warning) {
      reasons.add(`in the dilute tensor, ${warning}`);
    }
    byFamily.set(need.family, physics.concentrationOf(dilute[index]));
  });
  return byFamily;
}

function deviationOf(estimate: Value, mean: Value | undefined): number | null {
  const isComparable = typeof estimate === 'number' && typeof mean === 'number' && mean !== 0;
  return isComparable ? (estimate - mean) / Math.abs(mean) : null;
}
