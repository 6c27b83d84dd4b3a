import { sumOf } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import type { Form, SizedForm } from './cell.js';
import { SHAPES } from './shapes/index.js';
import type { Proportions } from './shapes/shape.js';

/** The form's proportions, with defaults. One that the shape does not have is ignored. */
export function proportionsOf(form: Form): Proportions {
  const { aspectRatio, boreRatio, boreAxis } = SHAPES[form.shape].defaults;
  return {
    aspectRatio: aspectRatio === undefined ? 1 : (form.aspectRatio ?? aspectRatio),
    boreRatio: boreRatio === undefined ? 0 : (form.boreRatio ?? boreRatio),
    boreAxis: boreAxis === undefined ? 'axial' : (form.boreAxis ?? boreAxis),
  };
}

/** The solid volume at radius 1, without any coating. For a fibre it is per unit length. */
export function formVolume(form: Form): number {
  return SHAPES[form.shape].volume(proportionsOf(form));
}

/**
 * A coated particle's outline, as a bare particle of the same shape: every semi-axis is longer
 * by the coating's thickness, and every bore is narrower by it, or closed.
 */
export function withCoating<Sized extends SizedForm>(particle: Sized): Sized {
  const thickness = particle.coatingRatio ?? 0;
  if (thickness === 0) {
    return particle;
  }
  const { aspectRatio, boreRatio } = proportionsOf(particle);
  const growth = 1 + thickness;
  return {
    ...particle,
    radius: particle.radius * growth,
    aspectRatio: (aspectRatio + thickness) / growth,
    boreRatio: Math.max(0, boreRatio - thickness) / growth,
    coatingRatio: 0,
  };
}

/** The factor from a volume at radius 1 to that at `radius`. A fibre is as long as the box. */
export function volumeScale({ shape }: Form, radius: number, size: Vec3): number {
  return radius * radius * (shape === 'fibre' ? size[0] : radius);
}

/** The particle's solid volume in a box of this size, without any coating. */
export function particleVolume(particle: SizedForm, size: Vec3): number {
  return formVolume(particle) * volumeScale(particle, particle.radius, size);
}

/** The share of the cell that its particles fill, without their coatings. */
export function solidFraction({ size, particles }: { size: Vec3; particles: SizedForm[] }): number {
  return sumOf(particles, (particle) => particleVolume(particle, size)) / product(size);
}
