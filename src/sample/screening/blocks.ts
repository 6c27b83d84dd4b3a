// A filter's candidates are screened in blocks on a fixed grid, so that any run can reuse them.

import { clamp } from '#numerics/math/scalars';
import { generationCost } from '#numerics/packing/cost';
import { createGenerator } from '#numerics/packing/generator';
import type { Filter } from '#numerics/packing/recipe/recipe';
import { digestOf } from '#spec/digest';
import type { Point } from '#spec/point';
import { cellsKey } from '../keys.js';
import { isPacked, type PackedPoint } from '../sources/particles.js';
import { binOf } from './histogram.js';

export type FilteredPoint = PackedPoint & { filter: Filter };

export interface Block {
  first: number;
  count: number;
}

export interface ScreenedBlock extends Block {
  accepted: number[];
  /** The histogram bin of each candidate. */
  bins: number[];
}

const FIRST_BLOCK = 64;
const LARGEST_BLOCK = 16_384;
const BLOCK_SECONDS = 2;

/** Without rejection, sample k is simply candidate k. */
export function isScreened(point: Point): point is FilteredPoint {
  return isPacked(point) && point.filter?.method === 'reject';
}

export function screeningKey(point: FilteredPoint): string {
  return digestOf({ cells: cellsKey(point), largestBlock: largestBlock(point) });
}

function largestBlock({ recipe, filter }: FilteredPoint): number {
  const affordable = BLOCK_SECONDS / generationCost(recipe, filter);
  return Math.min(2 ** Math.max(Math.floor(Math.log2(affordable)), 0), LARGEST_BLOCK);
}

/** The blocks from `from`, a block's start, until `to` is covered. Their sizes double to a limit. */
export function* blocksBetween(point: FilteredPoint, from: number, to: number): Generator<Block> {
  const largest = largestBlock(point);
  for (let first = from; first < to; ) {
    const count = clamp(first, FIRST_BLOCK, largest);
    yield { first, count };
    first += count;
  }
}

export function screenBlock(point: FilteredPoint, { first, count }: Block): ScreenedBlock {
  const generator = createGenerator(point.recipe, point.filter, point.seed);
  const block: ScreenedBlock = { first, count, accepted: [], bins: [] };
  for (let candidate = first; candidate < first + count; candidate++) {
    const { accepted, packingRatio } = generator.screen(candidate);
    block.bins.push(binOf(packingRatio));
    if (accepted) {
      block.accepted.push(candidate);
    }
  }
  return block;
}
