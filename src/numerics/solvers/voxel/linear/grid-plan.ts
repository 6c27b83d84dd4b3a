// Which grids a cell is solved on. The first two follow from the particles' sizes and materials,
// not from their places, so all samples of a point start alike.

import type { Physics } from '#numerics/materials/linear-law';
import type { Phases } from '#numerics/materials/material';
import type { Features } from '#numerics/mesh/microstructure';
import { meanEdge } from '#numerics/mesh/voxel/grid';
import { mediumOf } from '../composite-voxels/medium.js';
import { contrastFactorOf, ErrorModel } from './error-model.js';

export interface GridPlan {
  isOneLayer: boolean;
  model: ErrorModel;
  /** The resolution at which the smallest feature is resolved. */
  resolving: number;
  /** The finest resolution allowed. */
  finest: number;
  /** Of the finer grid of the first pair. */
  first: number;
  /** The expected share of cut voxels, times the resolution. */
  cutDensity: number;
}

const SOLID_RANGE = { coarsest: 16, finest: 128 };
const ONE_LAYER_RANGE = { coarsest: 64, finest: 1024 };

/** A feature is resolved with this many voxels across it. Laminates see what is smaller. */
const VOXELS_ACROSS_FEATURE = 1.5;

/** Features whose whole effect is below this share of the accuracy need not be resolved. */
const NEGLIGIBLE_SHARE = 0.1;

export function planGrids(
  physics: Physics,
  features: Features,
  phases: Phases,
  { accuracy, maxResolution }: { accuracy: number; maxResolution?: number },
): GridPlan {
  const { size, isOneLayer } = features;
  const range = isOneLayer ? ONE_LAYER_RANGE : SOLID_RANGE;
  const regions = features.phases().map((phase) => ({ phase }));
  const medium = mediumOf(physics, phases, regions);
  const moduli = new Map(regions.map(({ phase }, region) => [phase, medium.laws[region].shear]));
  const thinnest = features.thinnestFeature(moduli, NEGLIGIBLE_SHARE * accuracy);
  const resolving = (VOXELS_ACROSS_FEATURE * meanEdge(size, isOneLayer)) / thinnest;
  const model = new ErrorModel(contrastFactorOf(medium.laws), isOneLayer);
  const finest = maxResolution ?? range.finest;
  const cutDensity = features.cutDensity();
  const first = leastResolution(
    Math.max(range.coarsest, resolving),
    finest,
    (resolution) => model.forecast(Math.min(1, cutDensity / resolution)) <= accuracy,
  );
  return { isOneLayer, model, resolving, finest, first, cutDensity };
}

/** The first of 16, 20, 24, 32, 40, 48, 64, … from `least` on that is enough; else `finest`. */
export function leastResolution(
  least: number,
  finest: number,
  isEnough: (resolution: number) => boolean,
): number {
  for (let octave = SOLID_RANGE.coarsest; octave < finest; octave *= 2) {
    for (const resolution of [octave, 1.25 * octave, 1.5 * octave]) {
      // The margin settles ties alike whatever the unit of length.
      if (resolution * (1 + 1e-9) >= least && resolution < finest && isEnough(resolution)) {
        return resolution;
      }
    }
  }
  return finest;
}
