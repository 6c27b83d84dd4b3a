import type { Point } from '../../campaign/campaign.js';
import { type Column, floatColumn, textColumn } from '../../table.js';
import { modelsOf } from './list.js';
import type { Model } from './model.js';
import { type Physics, physicsOf } from './physics.js';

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
  const quantities = physics
    .quantities(point)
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
  const name = prefixOf(model) + word + quantity.name[0].toUpperCase() + quantity.name.slice(1);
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
