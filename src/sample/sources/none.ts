import { analysisOf } from '#analyses/registry';
import { particleSource } from './particles.js';
import type { Source } from './source.js';

/** For an analysis that works from the point's fields alone. */
export const noSource: Source = {
  isSampled: false,
  serves: (point) => point.source === undefined && !analysisOf(point).takesCell,
  // Such an analysis may read the particles' shape and fraction.
  key: particleSource.key,
  columns: () => [],
  cost: () => 0,
  preview: () => ({}),
  generate: () => ({ values: {} }),
};
