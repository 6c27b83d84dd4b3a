import type { CoatingRule, Form } from '#numerics/geometry/cell';
import type { Profile } from '#numerics/math/profile';
import type { Vec3 } from '#numerics/math/vectors';

const LATTICES = ['sc', 'bcc', 'fcc', 'square', 'hexagonal', 'centred-square'] as const;

export const ARRANGEMENTS = ['random', 'rsa', 'compaction', ...LATTICES] as const;

export type Arrangement = (typeof ARRANGEMENTS)[number];

export type Orientation = 'random' | 'aligned' | 'planar' | { tensor: Vec3 };

/** Radii in proportion to one another; the count and the fraction fix their scale. */
export type SizeDistribution =
  /** The standard deviation of ln(radius). */
  | { lognormal: number }
  | { uniform: { min: number; max: number } }
  /** Each radius with its share of the particles, by number. */
  | { table: [radius: number, share: number][] };

export interface FamilyRecipe extends Omit<Form, 'aspectRatio'> {
  aspectRatio?: number | { min: number; max: number };
  /** May be absent where no cell is made. */
  count?: number;
  /** The solid fraction of the particles, without their coatings. */
  volumeFraction: number;
  orientation: Orientation;
  /** Equal radii if absent. */
  sizeDistribution?: SizeDistribution;
  /** How the fraction varies along `profileAxis` (x if absent). Its mean is `volumeFraction`. */
  profile?: Profile;
  profileAxis?: 'x' | 'y' | 'z';
}

/** All that decides a point's candidate cells, apart from the seed. Plain JSON. */
export interface Recipe {
  size: Vec3;
  families: FamilyRecipe[];
  arrangement: Arrangement;
  /** The least surface distance, as a share of the shortest cell edge. */
  minGap: number;
  /** The least distance from a surface to the box's faces and corners, likewise; 0 if absent. */
  boundaryGap?: number;
  /** After compaction; `DEFAULT_SWEEPS` if absent. */
  monteCarloSweeps?: number;
  /** Parallel if absent. */
  coatingRule?: CoatingRule;
}

export const DEFAULT_SWEEPS = 100;

export interface Filter {
  method: 'reject' | 'steer';
  packingRatio?: { target: number; tolerance: number };
  /** The range of a cell's least gap, as a share of the shortest cell edge. */
  minGap?: { min?: number; max?: number };
  /** The diagonal of the orientation tensor. The tolerance bounds each of its six components. */
  orientationTensor?: { target: Vec3; tolerance: number };
  /** The most candidates that a point may screen. */
  budget: number;
}
