// What to tell the user about samples that a filter did not find.

import { createGenerator } from '#numerics/packing/generator';
import type { Filter } from '#numerics/packing/recipe/recipe';
import type { Row } from '#table';
import type { FilteredPoint } from './blocks.js';
import { isOutOfReach } from './give-up.js';
import { type Bar, BINS_PER_UNIT } from './histogram.js';

export interface Shortfall {
  reason: string;
  /** If no candidate gave a cell, how far the first one came. */
  values?: Row;
}

export function explainShortfall(
  { recipe, filter, seed }: FilteredPoint,
  bars: Bar[],
  screened: number,
  hits: number,
): Shortfall {
  if (bars.length > 0) {
    return { reason: explainRejection(filter, bars, screened, hits) };
  }
  const { reason, values } = createGenerator(recipe, filter, seed).generate(0);
  return { reason: `none of ${screened} candidates gave a cell; the first: ${reason}`, values };
}

function explainRejection(filter: Filter, bars: Bar[], screened: number, hits: number): string {
  const seen = `the filter accepted ${hits} of ${screened} candidates`;
  if (filter.packingRatio === undefined) {
    return `${seen}; loosen the filter or raise filter.budget`;
  }
  const { target, tolerance } = filter.packingRatio;
  const range = `${bars[0].low} to ${bars[bars.length - 1].high}`;
  const commonest = bars.reduce((best, bar) => (bar.count > best.count ? bar : best));
  const peak = Number((commonest.low + 0.5 / BINS_PER_UNIT).toFixed(3));
  const remedy =
    hits === 0 && isOutOfReach(filter, bars)
      ? 'try a target in that range'
      : 'raise filter.budget, widen the tolerance';
  return `${seen} for the packing ratio ${target} ± ${tolerance}; the histogram spans ${range} and peaks near ${peak}; ${remedy}, or set filter.method to steer`;
}
