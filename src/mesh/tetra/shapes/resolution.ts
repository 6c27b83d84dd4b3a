import type { Particle } from '../../../geometry/cell.js';
import type { Quadric } from '../../../geometry/quadric.js';
import type { Solid } from '../../../geometry/solid.js';
import type { Resolution } from './surface.js';

export const DEFAULT_SURFACE_ERROR = 0.032;

/** Spacing over least radius at the default error: 0.5 on a sphere, whose edges sag by l² / 8r. */
const SPHERE_SPACING = 0.5;
/** A spheroid is flatter than that in most places or directions. */
const SPHEROID_SPACING = 0.8;
const SPHEROID_EXPONENT = 0.3;
const BORE_SPACING = 1.2;
/** A coarser lattice could miss the inside of a quadric. */
const WIDEST_SPACING = 1.25;
/** Straight edges must keep to their own side of a thin coating or wall. */
const SAG_IN_WALL = 0.4;

export function resolutionOf(
  particle: Particle,
  solid: Solid,
  quadric: Quadric,
  coarseness: number,
): Resolution {
  const isBore = solid.construction.bores.includes(quadric);
  const radius = Math.min(...quadric.semiAxes);
  const curvatureRadius = quadric.kind === 'slab' ? solid.smallestFeature : radius;
  const wantedSag = (isBore ? 2 : 1) * DEFAULT_SURFACE_ERROR * curvatureRadius * coarseness ** 2;
  const sagLimit = Math.min(wantedSag, SAG_IN_WALL * thinnestWall(particle, solid, quadric));
  const spacing = (isBore ? BORE_SPACING : spacingOf(quadric)) * coarseness;
  const size = radius * Math.min(WIDEST_SPACING, spacing * Math.sqrt(sagLimit / wantedSag));
  return { size, sagLimit };
}

function spacingOf({ kind, semiAxes }: Quadric): number {
  if (kind === 'slab') {
    return SPHEROID_SPACING;
  }
  const slenderness = kind === 'tube' ? 1 : Math.max(...semiAxes) / Math.min(...semiAxes);
  return Math.min(SPHEROID_SPACING, SPHERE_SPACING * slenderness ** SPHEROID_EXPONENT);
}

function thinnestWall({ radius, coatingRatio }: Particle, solid: Solid, { kind }: Quadric): number {
  const coating = coatingRatio && kind !== 'slab' ? coatingRatio * radius : Infinity;
  return solid.construction.bores.length > 0 ? Math.min(coating, solid.smallestFeature) : coating;
}
