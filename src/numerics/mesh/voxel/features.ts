// What a grid must resolve, from the particles' forms and sizes alone.

import type { Form } from '#numerics/geometry/cell';
import { particleVolume, proportionsOf, volumeScale, withCoating } from '#numerics/geometry/form';
import { SHAPES } from '#numerics/geometry/shapes/index';
import { coatingPhase, MATRIX_PHASE, particlePhase } from '#numerics/materials/material';
import { sumOf } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import { isFibreCell, meanEdge } from './grid.js';

type SizedParticle = Form & { radius: number; family?: number };

/** A cell without its particles' places. */
export interface Population {
  size: Vec3;
  particles: SizedParticle[];
}

interface Feature {
  thickness: number;
  /** A volume: at most about this share of the cell's tensor is due to the feature. */
  effect: number;
}

/** A surface of no preferred direction cuts this many voxels for each voxel face of its area. */
const CUTS_PER_FACE = 1.5;

/** Laminates model a coating within this factor of the moduli beside it well, however thin. */
const MILD_CONTRAST = 3;

/** The expected share of cut voxels, times the resolution. */
export function cutDensityOf(population: Population): number {
  const { size, particles } = population;
  const area = sumOf(particles, (particle) => outerArea(withCoating(particle), size));
  return (CUTS_PER_FACE * area * meanEdge(size, isFibreCell(population))) / product(size);
}

/**
 * The least thickness of a particle, a bore, a wall or a coating. The thinnest are left out while
 * their effect together is `negligible`. `moduli` has one for each phase.
 */
export function thinnestFeature(
  { size, particles }: Population,
  moduli: Map<number, number>,
  negligible: number,
): number {
  const features = particles.flatMap((particle) => [
    coreFeature(particle, size),
    ...coatingFeatures(particle, size, moduli),
  ]);
  let leftOut = 0;
  for (const { thickness, effect } of features.sort((a, b) => a.thickness - b.thickness)) {
    leftOut += effect / product(size);
    if (leftOut > negligible) {
      return thickness;
    }
  }
  return Infinity;
}

function coreFeature(particle: SizedParticle, size: Vec3): Feature {
  const proportions = proportionsOf(particle);
  const slenderness = Math.max(proportions.aspectRatio, 1 / proportions.aspectRatio);
  return {
    thickness: 2 * particle.radius * SHAPES[particle.shape].smallestFeature(proportions),
    effect: particleVolume(particle, size) * slenderness ** 2,
  };
}

/** A coating of high contrast must be resolved: under a voxel thick, it has gaps at the corners. */
function coatingFeatures(
  particle: SizedParticle,
  size: Vec3,
  moduli: Map<number, number>,
): Feature[] {
  const { coatingRatio, radius, family = 0 } = particle;
  if (!coatingRatio) {
    return [];
  }
  const phases = [coatingPhase(family), particlePhase(family), MATRIX_PHASE];
  const [coating, ...beside] = phases.map((phase) => moduli.get(phase) ?? 0);
  const contrast = Math.max(coating / Math.max(...beside), Math.min(...beside) / coating);
  const volume = particleVolume(withCoating(particle), size) - particleVolume(particle, size);
  return contrast > MILD_CONTRAST
    ? [{ thickness: coatingRatio * radius, effect: volume * contrast }]
    : [];
}

/** The surface area without the bores: the rate at which the volume grows with an offset. */
function outerArea(particle: SizedParticle, size: Vec3): number {
  const { shape, radius } = particle;
  const within = (distance: number) =>
    SHAPES[shape].volumeWithin(proportionsOf(particle), distance);
  const skin = 1e-6;
  const unitArea = (within(skin) - within(0)) / skin;
  return (unitArea * volumeScale(particle, radius, size)) / radius;
}
