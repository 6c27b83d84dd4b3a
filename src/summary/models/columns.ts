import { concentrationOf } from '#analyses/dilute/columns';
import { messageOf } from '#errors';
import { capitalize } from '#formats/text/names';
import type { LinearLaw, Physics } from '#numerics/materials/linear-law';
import { isPositiveDefinite } from '#numerics/math/eigen';
import type { Matrix } from '#numerics/math/matrices';
import { type Composite, NotApplicable } from '#numerics/meanfield/composite';
import { isEmpty } from '#numerics/meanfield/response';
import type { Point } from '#spec/point';
import { type Column, floatColumn, type Row, textColumn, type Value } from '#table';
import { compositeOf } from './composite.js';
import { diluteNeeds } from './dilute-points.js';
import { modelsOf } from './list.js';
import type { Model } from './model.js';
import { physicsOf, QUANTITIES } from './physics.js';

/** Where one number of a model goes in the summary. */
export interface Slot {
  /** Which of the model's laws it comes from. */
  variant: number;
  /** The column of the samples that it estimates. */
  quantity: string;
  value: Column;
  deviation: Column;
}

/** Thousands of points share their columns, so each slot is made once. */
const knownSlots = new Map<string, Slot>();

export function modelColumns(point: Point): Column[] {
  return modelsOf(point).flatMap((model) => [
    ...physicsOf(point)
      .flatMap((physics) => slotsOf(model, physics, point))
      .flatMap(({ value, deviation }) => [value, deviation]),
    textColumn(reasonName(model), `Why ${model.title} is missing or not to be trusted`),
  ]);
}

export function slotsOf(model: Model, physics: Physics, point: Point): Slot[] {
  const quantities = QUANTITIES[physics.name]
    .columns(point)
    .filter(({ name }) => model.gives?.(name, point) ?? true);
  return (model.variants ?? ['']).flatMap((_, variant) =>
    quantities.map((quantity) => {
      const key = `${model.name} ${variant} ${quantity.name}`;
      const slot = knownSlots.get(key) ?? createSlot(model, variant, quantity);
      knownSlots.set(key, slot);
      return slot;
    }),
  );
}

export function reasonName(model: Model): string {
  return `${prefixOf(model)}Reason`;
}

function createSlot(model: Model, variant: number, quantity: Column): Slot {
  const word = model.variants?.[variant] ?? '';
  const name = prefixOf(model) + word + capitalize(quantity.name);
  const source = word === '' ? model.title : `${model.title}, ${word.toLowerCase()}`;
  return {
    variant,
    quantity: quantity.name,
    value: floatColumn(name, quantity.unit, `${quantity.description}: ${source}`),
    deviation: floatColumn(
      `${name}Deviation`,
      '1',
      `${name} less ${quantity.name}Mean, over the size of that mean`,
    ),
  };
}

function prefixOf({ name }: Model): string {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

interface ModelInputs {
  /** The point's means, of which `packingRatioMean` feeds the MRP models. */
  summary: Row;
  /** The sample row of each of `dilutePoints(point)`. */
  dilute: Row[];
}

interface Answer {
  /** One for each variant, or none. */
  laws: LinearLaw[];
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
      const values = laws.map((law) => QUANTITIES[physics.name].valuesOf(law, point));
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
    tensors.set(need.family, concentrationOf(physics, row));
  }
  return { tensors, warnings };
}

function deviationOf(estimate: Value, mean: Value | undefined): number | null {
  const isComparable = typeof estimate === 'number' && typeof mean === 'number' && mean !== 0;
  return isComparable ? (estimate - mean) / Math.abs(mean) : null;
}
