import type { Preview } from '#analyses/analysis';
import type { Point } from '#spec/point';
import { givenCellSource } from './given-cell.js';
import { imageSource } from './image.js';
import { noSource } from './none.js';
import { particleSource } from './particles.js';
import type { Source } from './source.js';

/** Every source of microstructures. A point takes the first that serves it. */
const SOURCES: Source[] = [imageSource, noSource, particleSource, givenCellSource];

export const SOURCE_SECTIONS = SOURCES.flatMap(({ section }) => section ?? []);

export function sourceOf(point: Point): Source {
  const found = SOURCES.find((source) => source.serves(point));
  if (found === undefined) {
    throw new Error(`this release has no microstructure source of type "${point.source?.type}"`);
  }
  return found;
}

export function previewOf(point: Point): Preview {
  const source = sourceOf(point);
  return { ...source.preview(point), substitute: source.section };
}
