// Results are stored under a digest of all that determines them, and of nothing else.

import { createHash } from 'node:crypto';
import { NUMERICS_VERSION } from '../version.js';
import type { ImageSource, Point } from './campaign.js';

/** 128 bits of the SHA-256 of a JSON value, whatever the order of its keys. */
export function digestOf(value: unknown): string {
  const text = JSON.stringify(value, sortKeys);
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

function sortKeys(_key: string, value: unknown): unknown {
  if (value === null || typeof value !== 'object' || Array.isArray(value)) {
    return value;
  }
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function imageKey(image: ImageSource): string {
  return digestOf({ ...image, path: undefined });
}

/** Decides the cell of each sample. The budget only decides how many are found. */
export function cellsKey({ seed, recipe, filter, image }: Point): string {
  return digestOf({
    numerics: NUMERICS_VERSION,
    seed,
    recipe,
    filter: filter && { ...filter, budget: undefined },
    image: image && imageKey(image),
  });
}

/** Decides the row of each sample. */
export function seriesKey(point: Point): string {
  return digestOf({ cells: cellsKey(point), phases: point.phases, analysis: point.analysis });
}
