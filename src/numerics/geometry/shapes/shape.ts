import type { Construction } from '../quadric.js';

/** A form's proportions, with the defaults filled in. Lengths are in radii. */
export interface Proportions {
  aspectRatio: number;
  /** 0 where there is no bore. */
  boreRatio: number;
  boreAxis: 'axial' | 'transverse';
}

/**
 * One value of `shape`, at radius 1. Its bodies are spheroids or cylinders about the particle's
 * own axes, from which distances follow. A fibre's volumes are per unit length.
 */
export interface Shape {
  /** The proportions that this shape has, each with its default. */
  defaults: Partial<Proportions>;
  construction(proportions: Proportions): Construction;
  volume(proportions: Proportions): number;
  /** The volume within `distance` of the shape with its bores filled, the shape included. */
  volumeWithin(proportions: Proportions, distance: number): number;
  /** The least radius or half-thickness that a grid or mesh must resolve. */
  smallestFeature(proportions: Proportions): number;
  /** Why positive proportions still make no such shape, if they do not. */
  fault?(proportions: Proportions): { field: keyof Proportions; message: string } | undefined;
}
