// Which grids a cell is solved on. The first two follow from the particles' sizes and materials,
// not from their places, so all samples of a point start alike.

import type { Form } from '../../geometry/cell.js';
import { outlineOf, particleVolume, proportionsOf, volumeScale } from '../../geometry/form.js';
import { SHAPES } from '../../geometry/shapes/index.js';
import {
  coatingPhase,
  MATRIX_PHASE,
  type Phases,
  particlePhase,
} from '../../materials/material.js';
import { product, type Vec3 } from '../../math/vectors.js';
import { isFibreCell, meanEdge } from '../../mesh/voxel/shape.js';
import { expectedChange, extrapolationError, hardnessOf } from './error-model.js';
import { mediumOf, type Physics } from './medium.js';

type Member = Form & { radius: number; family?: number };

/** A cell without its particles' places. */
export interface Population {
  size: Vec3;
  particles: Member[];
}

export interface GridPlan {
  isOneLayer: boolean;
  hardness: number;
  /** The resolution at which the smallest feature is resolved. */
  resolving: number;
  /** The finest resolution allowed. */
  finest: number;
  /** Of the finer grid of the first pair. */
  first: number;
  /** The expected share of cut voxels, times the resolution. */
  cutDensity: number;
}

const COARSEST = 16;
const USUAL_FINEST = { solid: 128, oneLayer: 1024 };

/** A feature is resolved with this many voxels across it. Laminates see what is smaller. */
const VOXELS_ACROSS_FEATURE = 1.5;

/** A surface of no preferred direction cuts this many voxels for each voxel face of its area. */
const CUTS_PER_FACE = 1.5;

export function planGrids(
  physics: Physics,
  population: Population,
  phases: Phases,
  { accuracy, maxResolution }: { accuracy: number; maxResolution?: number },
): GridPlan {
  const isOneLayer = isFibreCell(population);
  const edge = meanEdge(population.size, isOneLayer);
  const hardness = hardnessOf(mediumOf(physics, phases, regionsOf(population)));
  const resolving = (VOXELS_ACROSS_FEATURE * edge) / (2 * smallestFeature(population, accuracy));
  const finest = maxResolution ?? USUAL_FINEST[isOneLayer ? 'oneLayer' : 'solid'];
  const cutDensity = cutDensityOf(population);
  const first = leastResolution(resolving, finest, (resolution) => {
    const cutShare = Math.min(1, cutDensity / resolution);
    return extrapolationError(hardness, expectedChange(hardness, cutShare), cutShare) <= accuracy;
  });
  return { isOneLayer, hardness, resolving, finest, first, cutDensity };
}

export function cutDensityOf(population: Population): number {
  const { size, particles } = population;
  const area = particles.reduce((sum, particle) => sum + surfaceArea(particle, size), 0);
  return (CUTS_PER_FACE * area * meanEdge(size, isFibreCell(population))) / product(size);
}

/** The first of 16, 20, 24, 32, 40, 48, 64, … from `least` on that is enough; else `finest`. */
export function leastResolution(
  least: number,
  finest: number,
  isEnough: (resolution: number) => boolean,
): number {
  for (let octave = COARSEST; octave < finest; octave *= 2) {
    for (const resolution of [octave, 1.25 * octave, 1.5 * octave]) {
      // The margin settles ties alike whatever the unit of length.
      if (resolution * (1 + 1e-9) >= least && resolution < finest && isEnough(resolution)) {
        return resolution;
      }
    }
  }
  return finest;
}

/** One region for each phase that is present. */
function regionsOf({ particles }: Population): { phase: number }[] {
  const present = new Set([MATRIX_PHASE]);
  for (const { family = 0, coatingRatio } of particles) {
    present.add(particlePhase(family));
    present.add(coatingRatio ? coatingPhase(family) : MATRIX_PHASE);
  }
  return [...present].map((phase) => ({ phase }));
}

/** The least half-thickness, leaving out the finest particles while they cannot matter together. */
function smallestFeature({ size, particles }: Population, accuracy: number): number {
  const features = particles.map((particle) => {
    const proportions = proportionsOf(particle);
    const slenderness = Math.max(proportions.aspectRatio, 1 / proportions.aspectRatio);
    return {
      length: particle.radius * SHAPES[particle.shape].smallestFeature(proportions),
      effect: (particleVolume(outlineOf(particle), size) * slenderness ** 2) / product(size),
    };
  });
  let leftOut = 0;
  for (const { length, effect } of features.sort((a, b) => a.length - b.length)) {
    leftOut += effect;
    if (leftOut > accuracy / 10) {
      return length;
    }
  }
  return Infinity;
}

/** Without the bores. */
function surfaceArea(particle: Member, size: Vec3): number {
  const outline = outlineOf(particle);
  const within = (distance: number) =>
    SHAPES[outline.shape].volumeWithin(proportionsOf(outline), distance);
  const skin = 1e-6;
  return (
    (((within(skin) - within(0)) / skin) * volumeScale(outline, outline.radius, size)) /
    outline.radius
  );
}
