// How finely a cell is meshed. A model of the element count picks the lattice and the sizes at the
// surfaces before any work is done, from the particles' forms and sizes alone.

import { InputError } from '#errors';
import { type Cell, normalizeCell, type Particle } from '#numerics/geometry/cell';
import { particleVolume, proportionsOf, volumeScale, withCoating } from '#numerics/geometry/form';
import { SHAPES } from '#numerics/geometry/shapes/index';
import { sumOf } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import { unitCellCount } from '#numerics/packing/recipe/lattice';
import { sampleSizedForms } from '#numerics/packing/recipe/population';
import type { Recipe } from '#numerics/packing/recipe/recipe';
import {
  GRADING,
  NEGLIGIBLE_REFINEMENT,
  SIZE_TOLERANCE,
  TETS_PER_BRICK,
} from './background-mesh.js';
import { checkMeshOptions, MAX_ELEMENTS, type MeshOptions } from './options.js';
import { DEFAULT_SURFACE_ERROR, MeshParticle, type Surface } from './particles.js';

/** How finely a cell is meshed. Lengths are in shortest sides of the box. */
export interface MeshPlan {
  /** The lattice's unit cells, or bricks, along each axis. */
  bricks: Vec3;
  /** The edge of a cube as large as a brick. */
  spacing: number;
  /** Multiplies the default sizes at the surfaces. */
  coarseness: number;
  gapRefinement: number;
  /** Particles that are meshed more finely than that: one step for each time they are listed. */
  refined: number[];
}

/** What decides the size of a mesh, in the same unit. */
interface CellSummary {
  sides: Vec3;
  classes: SizeClass[];
}

/** A particle that stands for `count` like it. */
interface SizeClass {
  particle: Particle;
  count: number;
}

/** The fewest bricks along an axis. Fewer would let an element span a third of the box. */
const MIN_BRICKS = 4;
/** In a thin box, bricks may be twice as wide as they are thick. */
const WIDEST_SPACING = 2 / MIN_BRICKS;
const EMPTY_CELL_SPACING = 1 / MIN_BRICKS;
/** Below this fraction the lattice is left coarser than the particles need, and refined at them. */
const DILUTE_FRACTION = 0.04;
/** The same holds beyond this many bricks a particle, which only slender shapes would need. */
const MAX_BRICKS_EACH = 2000;
/** If the sizes wanted differ by less, one lattice serves all: it has the better elements. */
const NARROW_RANGE = 1.6;
/** The range of the scale, which multiplies all default sizes. */
const COARSEST = 1.8;
const FINEST = 1e-3;
/** A faulty particle's sizes shrink by this factor on each try, at most so many times. */
const REFINEMENT_STEP = 0.7;
const MAX_STEPS = 3;
/** Refining more of the particles than this would change the mesh's size too much. */
const MAX_REFINED_SHARE = 1 / 8;

/** A family of a recipe is judged by at most this many of its particles. */
const SAMPLE_SIZE = 64;
/** Radii and aspect ratios are classed in this many steps per factor of e. */
const CLASSES_PER_LOG = 20;

/** Refuses options that are wrong, or that would make more elements than a machine can use. */
export function planMesh(summary: CellSummary, options: MeshOptions): MeshPlan {
  checkMeshOptions(options);
  const { elements, surfaceError = DEFAULT_SURFACE_ERROR } = options;
  const scale =
    elements === undefined
      ? Math.sqrt(surfaceError / DEFAULT_SURFACE_ERROR)
      : scaleFor(elements, summary, options);
  const plan = planAt(Math.min(COARSEST, scale), summary, options);
  const count = countElements(summary, plan);
  if (!(count <= 1.2 * MAX_ELEMENTS)) {
    throw new InputError(
      `this mesh would have about ${count.toPrecision(2)} elements, and the limit is ${MAX_ELEMENTS}: ` +
        'ask for a coarser mesh, fewer particles, or less slender shapes, coatings or boxes',
    );
  }
  return plan;
}

/** For a plan that made `excess` times the elements asked for: a better one, if there is any. */
export function rescaledPlan(
  summary: CellSummary,
  options: MeshOptions,
  plan: MeshPlan,
  excess: number,
): MeshPlan | undefined {
  const scale = scaleFor(countElements(summary, plan) / excess, summary, options);
  const rescaled = planAt(scale, summary, options);
  return product(rescaled.bricks) === product(plan.bricks) ? undefined : rescaled;
}

/**
 * The plan for the next try. Among many particles any lattice meets one badly, so a few `faulty`
 * ones are refined where they are. Otherwise it is the next larger lattice, finer in proportion.
 */
export function finerPlan(
  plan: MeshPlan,
  { sides, classes }: CellSummary,
  faulty: number[],
): MeshPlan {
  const areFew = faulty.length > 0 && faulty.length <= MAX_REFINED_SHARE * particleCount(classes);
  if (areFew && faulty.every((particle) => timesIn(plan.refined, particle) < MAX_STEPS)) {
    return { ...plan, refined: [...plan.refined, ...faulty] };
  }
  const bricks = oneMoreBrick(plan.bricks, sides);
  const spacing = spacingOf(bricks, sides);
  return { ...plan, bricks, spacing, coarseness: (plan.coarseness * spacing) / plan.spacing };
}

export function coarsenessOf({ coarseness, refined }: MeshPlan, particle: number): number {
  return coarseness * REFINEMENT_STEP ** timesIn(refined, particle);
}

function timesIn(list: number[], item: number): number {
  return list.filter((other) => other === item).length;
}

/** The scale whose count is nearest to the one wanted. The count falls in steps, so bisect. */
function scaleFor(elements: number, summary: CellSummary, options: MeshOptions): number {
  const excess = (scale: number) =>
    Math.log(countElements(summary, planAt(scale, summary, options)) / elements);
  let [fine, coarse] = [FINEST, COARSEST];
  while (coarse / fine > 1.002) {
    const middle = Math.sqrt(fine * coarse);
    [fine, coarse] = excess(middle) > 0 ? [middle, coarse] : [fine, middle];
  }
  return excess(fine) < -excess(coarse) ? fine : coarse;
}

function planAt(scale: number, summary: CellSummary, options: MeshOptions): MeshPlan {
  const { interfaceRefinement = 1, gapRefinement = 1 } = options;
  const wanted = Math.min(WIDEST_SPACING, bulkSpacing(scale, summary));
  const bricks = bricksFor(summary.sides, wanted);
  const spacing = spacingOf(bricks, summary.sides);
  return { bricks, spacing, coarseness: scale / interfaceRefinement, gapRefinement, refined: [] };
}

function spacingOf(bricks: Vec3, sides: Vec3): number {
  return Math.cbrt(product(sides) / product(bricks));
}

/** The lattice spacing away from the surfaces. The largest particles set it. */
function bulkSpacing(scale: number, { sides, classes }: CellSummary): number {
  if (classes.length === 0) {
    return scale * EMPTY_CELL_SPACING;
  }
  let [smallest, largest, volume] = [Infinity, 0, 0];
  for (const { particle, count } of classes) {
    const [outer] = new MeshParticle(0, withCoating(particle), scale).surfaces;
    largest = Math.max(largest, outer.size);
    const { surfaces } = new MeshParticle(0, particle, scale);
    smallest = Math.min(smallest, ...surfaces.map(({ size }) => size));
    volume += count * particleVolume(withCoating(particle), sides);
  }
  const spacing = Math.max(
    largest,
    largest * Math.cbrt((DILUTE_FRACTION * product(sides)) / volume),
    scale * Math.cbrt(product(sides) / (MAX_BRICKS_EACH * particleCount(classes))),
  );
  return spacing < NARROW_RANGE * smallest ? Math.min(spacing, SIZE_TOLERANCE * smallest) : spacing;
}

/** Adds bricks one axis at a time, for small steps in the count (Schneider et al. 2016, Eq. 14). */
function bricksFor(sides: Vec3, spacing: number): Vec3 {
  const least = (side: number) => Math.max(MIN_BRICKS, Math.floor(side / spacing + 1e-9));
  const wanted = product(sides) / spacing ** 3;
  let bricks: Vec3 = [least(sides[0]), least(sides[1]), least(sides[2])];
  for (let added = 0; added < 3; added++) {
    const more = oneMoreBrick(bricks, sides);
    if (Math.sqrt(product(bricks) * product(more)) < wanted) {
      bricks = more;
    }
  }
  return bricks;
}

/** Along the axis whose bricks are longest. */
function oneMoreBrick([x, y, z]: Vec3, sides: Vec3): Vec3 {
  const lengths = [sides[0] / x, sides[1] / y, sides[2] / z];
  const axis = lengths.findIndex((length) => length > (1 - 1e-9) * Math.max(...lengths));
  return [x + Number(axis === 0), y + Number(axis === 1), z + Number(axis === 2)];
}

/** Sorts the particles of a cell, or a sample of a recipe's, into size classes. */
export function summarizeCell(source: Cell | Recipe): CellSummary {
  const sides = normalizeCell({ size: source.size, particles: [] }).size;
  const all =
    'particles' in source
      ? normalizeCell(source).particles.map((particle) => ({ particle, count: 1 }))
      : sampleOf(source, sides);
  const classes = new Map<string, SizeClass>();
  for (const { particle, count } of all) {
    const { shape, radius, aspectRatio = 1, boreRatio, coatingRatio } = particle;
    const proportions = [radius, aspectRatio].map((value) =>
      Math.round(CLASSES_PER_LOG * Math.log(value)),
    );
    const key = [shape, ...proportions, boreRatio, coatingRatio?.toPrecision(2)].join();
    const known = classes.get(key) ?? { particle, count: 0 };
    classes.set(key, { ...known, count: known.count + count });
  }
  return { sides, classes: [...classes.values()] };
}

function particleCount(classes: SizeClass[]): number {
  return sumOf(classes, ({ count }) => count);
}

function sampleOf({ families, arrangement }: Recipe, sides: Vec3): SizeClass[] {
  return families.flatMap((family) => {
    const total = family.count ?? unitCellCount(arrangement) ?? 1;
    const forms = sampleSizedForms({ ...family, count: total }, sides, SAMPLE_SIZE);
    const count = total / forms.length;
    return forms.map((form): SizeClass => ({ particle: { ...form, center: [0, 0, 0] }, count }));
  });
}

// The model of the element count. These constants are fitted to meshes of random cells.

/** Per area, an interface adds elements as 1 / edge², and displaces others as 1 / spacing². */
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

/** One surface of one size class. */
interface Patch {
  size: number;
  /** The typical edge on it. */
  edge: number;
  /** The volume within a distance of it, on both sides, for all such particles. */
  volumeWithin(distance: number): number;
}

/** Follows the mesher: the lattice, each halving of its elements, then the interfaces. */
export function countElements({ sides, classes }: CellSummary, plan: MeshPlan): number {
  const { bricks, spacing, coarseness, gapRefinement } = plan;
  const patches = classes.flatMap(({ particle, count }) =>
    patchesOf(particle, count, sides, coarseness),
  );
  const isGraded = ({ size }: Patch) => NEGLIGIBLE_REFINEMENT * size < spacing;
  let count =
    TETS_PER_BRICK * product(bricks) + addedByBisection(patches.filter(isGraded), spacing, sides);
  for (const patch of patches) {
    const { size, edge, volumeWithin } = patch;
    const area = volumeWithin(1e-3 * size) / (2e-3 * size);
    const around = isGraded(patch) ? size : spacing;
    count +=
      area * Math.max(0, ADDED_BY_INTERFACE / edge ** 2 - DISPLACED_BY_INTERFACE / around ** 2);
  }
  const particles = particleCount(classes);
  return Math.round(count + (GAP_COST * particles * Math.log2(gapRefinement)) / coarseness ** 3);
}

/** Each round doubles the elements in the volume that wants them smaller. */
function addedByBisection(patches: Patch[], spacing: number, sides: Vec3): number {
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
  const { layers } = new MeshParticle(0, particle, coarseness);
  return layers.flatMap(({ parts: [part], bores }, index) => {
    const surface = part.reduce((finest, other) => (other.size < finest.size ? other : finest));
    const form = index === 0 ? withCoating(particle) : particle;
    const hull = hullPatch(form, surface, count * volumeScale(form, form.radius, sides));
    const walls = bores.map((bore) => borePatch(bore, count * BORE_LENGTH * form.radius));
    const crowding = layers.length > 1 ? COATED_EDGE : 1;
    return [hull, ...walls].map((patch) => ({ ...patch, edge: crowding * patch.edge }));
  });
}

/** The volume outside is exact. That inside is modelled as decaying exponentially with depth. */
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
