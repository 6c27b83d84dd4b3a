import type { Quaternion, Vec3 } from '../math/vectors.js';

export type ShapeName =
  | 'sphere'
  | 'spheroid'
  | 'drilled-sphere'
  | 'crossed-spheroids'
  | 'drilled-spheroid'
  | 'cylinder'
  | 'fibre';

/** What the packing ratio counts around a particle: all within reach, or its largest scaled copy. */
export type CoatingRule = 'parallel' | 'similar';

/** A particle's form, whatever its size and place. Proportions left out are the shape's defaults. */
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

export interface Particle extends Form {
  center: Vec3;
  /** The transverse semi-axis, without any coating. */
  radius: number;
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
