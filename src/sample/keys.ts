// Results are stored under a digest of all that determines them, and of nothing else.

import { digestOf } from '#spec/digest';
import type { Point } from '#spec/point';
import { CELLS_VERSION, NUMERICS_VERSION } from '#version';
import { sourceOf } from './sources/registry.js';

function geometryKey(point: Point, numerics: number): string {
  return digestOf({ numerics, seed: point.seed, ...sourceOf(point).key(point) });
}

/** Decides the cell of each sample. */
export function cellsKey(point: Point): string {
  return geometryKey(point, CELLS_VERSION);
}

/** Decides the mesh of each sample, given the mesher's settings. */
export function meshesKey(point: Point, settings: unknown): string {
  return digestOf([geometryKey(point, NUMERICS_VERSION), settings ?? null]);
}

/** Decides the row of each sample. */
export function seriesKey(point: Point): string {
  const { phases, analysis } = point;
  return digestOf({ cells: geometryKey(point, NUMERICS_VERSION), phases, analysis });
}

export function attachmentKey(point: Point): string | undefined {
  return sourceOf(point).attachment?.(point).key;
}
