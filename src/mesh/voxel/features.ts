// What a grid must resolve, from the particles' forms and sizes alone.

import type { Form } from '../../geometry/cell.js';
import { outlineOf, particleVolume, proportionsOf, volumeScale } from '../../geometry/form.js';
import { SHAPES } from '../../geometry/shapes/index.js';
import { coatingPhase, MATRIX_PHASE, particlePhase } from '../../materials/material.js';
import { product, type Vec3 } from '../../math/vectors.js';
import { isFibreCell, meanEdge } from './shape.js';

type Member = Form & { radius: number; family?: number };

/** A cell without its particles' places. */
export interface Population {
  size: Vec3;
  particles: Member[];
}

interface Feature {
  thickness: number;
  /** A volume: at most about this share of the cell's tensor is due to the feature. */
  effect: number;
}

/** A surface of no preferred direction cuts this many voxels for each voxel face of its area. */
const CUTS_PER_FACE = 1.5;

/** A coating within this factor of the moduli beside it is seen well by laminates, however thin. */
const MILD_COATING = 3;

/** The expected share of cut voxels, times the resolution. */
export function cutDensityOf(population: Population): number {
  const { size, particles } = population;
  const area = particles.reduce((sum, particle) => sum + outerArea(outlineOf(particle), size), 0);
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
    bodyFeature(particle, size),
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

function bodyFeature(particle: Member, size: Vec3): Feature {
  const proportions = proportionsOf(particle);
  const slenderness = Math.max(proportions.aspectRatio, 1 / proportions.aspectRatio);
  return {
    thickness: 2 * particle.radius * SHAPES[particle.shape].smallestFeature(proportions),
    effect: particleVolume(particle, size) * slenderness ** 2,
  };
}

/** A thin barrier leaks at the voxels' corners, and a thin shell has gaps there. */
function coatingFeatures(particle: Member, size: Vec3, moduli: Map<number, number>): Feature[] {
  const { coatingRatio, radius, family = 0 } = particle;
  if (!coatingRatio) {
    return [];
  }
  const phases = [coatingPhase(family), particlePhase(family), MATRIX_PHASE];
  const [coating, ...beside] = phases.map((phase) => moduli.get(phase) ?? 0);
  const contrast = Math.max(coating / Math.max(...beside), Math.min(...beside) / coating);
  const volume = particleVolume(outlineOf(particle), size) - particleVolume(particle, size);
  return contrast > MILD_COATING
    ? [{ thickness: coatingRatio * radius, effect: volume * contrast }]
    : [];
}

/** Without the bores. */
function outerArea(particle: Member, size: Vec3): number {
  const { shape, radius } = particle;
  const within = (distance: number) =>
    SHAPES[shape].volumeWithin(proportionsOf(particle), distance);
  const skin = 1e-6;
  const unitArea = (within(skin) - within(0)) / skin;
  return (unitArea * volumeScale(particle, radius, size)) / radius;
}
