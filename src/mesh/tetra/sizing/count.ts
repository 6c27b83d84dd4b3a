import type { Particle } from '../../../geometry/cell.js';
import { outlineOf, proportionsOf, volumeScale } from '../../../geometry/form.js';
import { SHAPES } from '../../../geometry/shapes/index.js';
import { product, type Vec3 } from '../../../math/vectors.js';
import { Body } from '../shapes/body.js';
import type { Surface } from '../shapes/surface.js';
import { SIZE_TOLERANCE } from '../torus/bisection.js';
import type { MeshPlan } from './plan.js';
import { type Population, particleCount } from './population.js';
import { GRADING, NEGLIGIBLE_REFINEMENT } from './size-field.js';

const TETS_PER_BRICK = 12;

// These are fitted to meshes of random cells.
/** An interface adds elements by the square of the edges it needs, and displaces the lattice's. */
const ADDED_BY_INTERFACE = 6.6;
const DISPLACED_BY_INTERFACE = 4.3;
/** How far refinement spreads beyond where it is asked for, in element sizes. */
const SPREAD = 0.5;
/** The elements per particle and doubling of the gap refinement, at the default size. */
const GAP_COST = 60;
/** Two surfaces close together cut each other's edges short. */
const COATED_EDGE = 0.8;
/** The length of wall that a bore has, in radii of its particle. */
const BORE_LENGTH = 1.4;

/** One surface of one kind of particle. */
interface Patch {
  size: number;
  /** The typical edge on it. */
  edge: number;
  /** The volume within a distance of it, on both sides, for all such particles. */
  volumeWithin(distance: number): number;
}

/** Follows the mesher: the lattice, each halving of its elements, then the interfaces. */
export function countElements({ sides, kinds }: Population, plan: MeshPlan): number {
  const { bricks, spacing, coarseness, gapRefinement } = plan;
  const patches = kinds.flatMap(({ particle, count }) =>
    patchesOf(particle, count, sides, coarseness),
  );
  const isGraded = ({ size }: Patch) => NEGLIGIBLE_REFINEMENT * size < spacing;
  let count =
    TETS_PER_BRICK * product(bricks) + addedByHalving(patches.filter(isGraded), spacing, sides);
  for (const patch of patches) {
    const { size, edge, volumeWithin } = patch;
    const area = volumeWithin(1e-3 * size) / (2e-3 * size);
    const around = isGraded(patch) ? size : spacing;
    count +=
      area * Math.max(0, ADDED_BY_INTERFACE / edge ** 2 - DISPLACED_BY_INTERFACE / around ** 2);
  }
  const particles = particleCount(kinds);
  return Math.round(count + (GAP_COST * particles * Math.log2(gapRefinement)) / coarseness ** 3);
}

function addedByHalving(patches: Patch[], spacing: number, sides: Vec3): number {
  const box = product(sides);
  let added = 0;
  for (let current = spacing, volume = box; volume > 0; current /= Math.cbrt(2)) {
    volume = 0;
    for (const { size, volumeWithin } of patches) {
      const reach = (current / SIZE_TOLERANCE - size) / GRADING;
      volume += reach > 0 ? volumeWithin(reach + SPREAD * Math.min(current, 4 * reach)) : 0;
    }
    const withoutOverlaps = -box * Math.expm1(-volume / box);
    added += (TETS_PER_BRICK * withoutOverlaps) / current ** 3;
  }
  return added;
}

function patchesOf(particle: Particle, count: number, sides: Vec3, coarseness: number): Patch[] {
  const { layers } = new Body(0, particle, coarseness);
  return layers.flatMap(({ parts: [part], bores }, index) => {
    const surface = part.reduce((finest, other) => (other.size < finest.size ? other : finest));
    const form = index === 0 ? outlineOf(particle) : particle;
    const hull = hullPatch(form, surface, count * volumeScale(form, form.radius, sides));
    const walls = bores.map((bore) => borePatch(bore, count * BORE_LENGTH * form.radius));
    const crowding = layers.length > 1 ? COATED_EDGE : 1;
    return [hull, ...walls].map((patch) => ({ ...patch, edge: crowding * patch.edge }));
  });
}

function hullPatch(form: Particle, surface: Surface, scale: number): Patch {
  const proportions = proportionsOf(form);
  const within = (distance: number) =>
    scale * SHAPES[form.shape].volumeWithin(proportions, distance / form.radius);
  const filled = within(0);
  const area = (within(1e-4 * surface.radius) - filled) / (1e-4 * surface.radius);
  const isFlatter =
    proportions.aspectRatio < 1 || form.shape === 'cylinder' || form.shape === 'fibre';
  return {
    size: surface.size,
    edge: isFlatter ? 1.2 * surface.size : edgeOn(surface),
    volumeWithin: (distance) => within(distance) - filled * Math.exp((-area * distance) / filled),
  };
}

function borePatch(bore: Surface, length: number): Patch {
  const { size, radius } = bore;
  const volumeWithin = (distance: number) =>
    Math.PI * length * ((radius + distance) ** 2 - Math.max(0, radius - distance) ** 2);
  return { size, edge: edgeOn(bore), volumeWithin };
}

/** The chord that sags by the limit. */
function edgeOn({ radius, sagLimit }: Surface): number {
  return Math.sqrt(8 * radius * sagLimit);
}
