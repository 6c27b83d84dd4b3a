import type { Form } from '../geometry/cell.js';
import type { Vec3 } from '../math/vectors.js';

export type Arrangement =
  | 'rsa'
  | 'compaction'
  | 'random'
  | 'sc'
  | 'bcc'
  | 'fcc'
  | 'square'
  | 'hexagonal'
  | 'centred-square';

export type Orientation = 'random' | 'aligned' | 'planar' | { tensor: Vec3 };

export interface FamilyRecipe extends Omit<Form, 'aspectRatio'> {
  aspectRatio?: number | { min: number; max: number };
  /** Absent on a lattice (one unit cell) and where no cell is made. */
  count?: number;
  /** The solid fraction of the particles, without their coatings. */
  volumeFraction: number;
  orientation: Orientation;
}

/** All that decides a point's candidate cells, apart from the seed. Plain JSON. */
export interface Recipe {
  size: Vec3;
  families: FamilyRecipe[];
  arrangement: Arrangement;
  /** The least surface distance, as a share of the shortest cell edge. */
  minGap: number;
}

export interface Filter {
  method: 'reject' | 'steer';
  packingRatio?: { target: number; tolerance: number };
  /** The most candidates that a point may screen. */
  budget: number;
}
