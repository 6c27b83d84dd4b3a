import type { Quaternion, Vec3 } from '#numerics/math/vectors';

export type ShapeName =
  | 'sphere'
  | 'spheroid'
  | 'drilled-sphere'
  | 'crossed-spheroids'
  | 'drilled-spheroid'
  | 'cylinder'
  | 'fibre';

/** What the packing ratio counts around a particle: its parallel body, or a scaled copy of it. */
export type CoatingRule = 'parallel' | 'similar';

/** A particle's form, whatever its size and place. Absent proportions are the shape's defaults. */
export interface Form {
  shape: ShapeName;
  /** The semi-axis along the particle's own x axis, over `radius`. */
  aspectRatio?: number;
  /** The radius of a bore, over `radius`. */
  boreRatio?: number;
  /** Where a drilled spheroid is bored: along its axis of symmetry, or across it. */
  boreAxis?: 'axial' | 'transverse';
  /** The thickness of a coating around the particle, over `radius`. */
  coatingRatio?: number;
}

export interface SizedForm extends Form {
  /** The transverse semi-axis, without any coating. */
  radius: number;
}

export interface Particle extends SizedForm {
  center: Vec3;
  /** From the particle's frame to the cell's; the identity if absent. */
  rotation?: Quaternion;
  /** Selects the material; 0 if absent. */
  family?: number;
}

/** A periodic box. Each particle is listed once, without its periodic copies. */
export interface Cell {
  size: Vec3;
  particles: Particle[];
}

/** The same cell in another unit of length, by default its shortest side. */
export function normalizeCell({ size, particles }: Cell, unit = Math.min(...size)): Cell {
  const scaled = ([x, y, z]: Vec3): Vec3 => [x / unit, y / unit, z / unit];
  return {
    size: scaled(size),
    particles: particles.map((particle) => ({
      ...particle,
      center: scaled(particle.center),
      radius: particle.radius / unit,
    })),
  };
}
