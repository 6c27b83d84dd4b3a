import { InputError } from '../../../errors.js';
import { outlineOf, particleVolume } from '../../../geometry/form.js';
import { product, type Vec3 } from '../../../math/vectors.js';
import { checkMeshOptions, MAX_ELEMENTS, type MeshOptions } from '../options.js';
import { Body } from '../shapes/body.js';
import { DEFAULT_SURFACE_ERROR } from '../shapes/resolution.js';
import { SIZE_TOLERANCE } from '../torus/bisection.js';
import { countElements } from './count.js';
import { type Population, particleCount } from './population.js';

/** How finely a cell is meshed. Lengths are in shortest sides of the box. */
export interface MeshPlan {
  bricks: Vec3;
  /** The edge of a cube as large as a brick. */
  spacing: number;
  /** Multiplies the default sizes at the surfaces. */
  coarseness: number;
  gapRefinement: number;
  /** Particles that are meshed more finely than that: one step for each time they are listed. */
  refined: number[];
}

/** Fewer would let an element span a third of the box. */
const LEAST_BRICKS = 4;
/** In a thin box, bricks may be twice as wide as they are thick. */
const WIDEST_SPACING = 2 / LEAST_BRICKS;
const EMPTY_SPACING = 1 / LEAST_BRICKS;
/** Below this fraction the lattice is left coarser than the particles need, and refined at them. */
const DILUTE_FRACTION = 0.04;
/** The same holds beyond this many bricks a particle, which only slender shapes would need. */
const MOST_BRICKS_EACH = 2000;
/** If the sizes wanted differ by less, one lattice serves all: it has the better elements. */
const NARROW_RANGE = 1.6;
const COARSEST = 1.8;
const FINEST = 1e-3;
const REFINEMENT_STEP = 0.7;
const MOST_STEPS = 3;
/** Refining more of the particles than this would change the mesh's size too much. */
const MOST_REFINED_SHARE = 1 / 8;

/** Refuses options that are wrong, or that would make more elements than a machine can use. */
export function planMesh(population: Population, options: MeshOptions): MeshPlan {
  checkMeshOptions(options);
  const { elements, surfaceError = DEFAULT_SURFACE_ERROR } = options;
  const scale =
    elements === undefined
      ? Math.sqrt(surfaceError / DEFAULT_SURFACE_ERROR)
      : scaleFor(elements, population, options);
  const plan = planAt(Math.min(COARSEST, scale), population, options);
  const count = countElements(population, plan);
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
  population: Population,
  options: MeshOptions,
  plan: MeshPlan,
  excess: number,
): MeshPlan | undefined {
  const scale = scaleFor(countElements(population, plan) / excess, population, options);
  const rescaled = planAt(scale, population, options);
  return product(rescaled.bricks) === product(plan.bricks) ? undefined : rescaled;
}

export function coarsenessOf({ coarseness, refined }: MeshPlan, particle: number): number {
  return coarseness * REFINEMENT_STEP ** timesIn(refined, particle);
}

function timesIn(list: number[], item: number): number {
  return list.filter((other) => other === item).length;
}

/**
 * The plan for the next try. Among many particles any lattice meets one badly, so a few `faulty`
 * ones are refined where they are. Otherwise it is the next larger lattice, finer in proportion.
 */
export function finerPlan(
  plan: MeshPlan,
  { sides, kinds }: Population,
  faulty: number[],
): MeshPlan {
  const areFew = faulty.length > 0 && faulty.length <= MOST_REFINED_SHARE * particleCount(kinds);
  if (areFew && faulty.every((particle) => timesIn(plan.refined, particle) < MOST_STEPS)) {
    return { ...plan, refined: [...plan.refined, ...faulty] };
  }
  const bricks = oneMoreBrick(plan.bricks, sides);
  const spacing = spacingOf(bricks, sides);
  return { ...plan, bricks, spacing, coarseness: (plan.coarseness * spacing) / plan.spacing };
}

/** The scale whose count is nearest to the one wanted. The count falls in steps, so bisect. */
function scaleFor(elements: number, population: Population, options: MeshOptions): number {
  const excess = (scale: number) =>
    Math.log(countElements(population, planAt(scale, population, options)) / elements);
  let [fine, coarse] = [FINEST, COARSEST];
  while (coarse / fine > 1.002) {
    const middle = Math.sqrt(fine * coarse);
    [fine, coarse] = excess(middle) > 0 ? [middle, coarse] : [fine, middle];
  }
  return excess(fine) < -excess(coarse) ? fine : coarse;
}

function planAt(scale: number, population: Population, options: MeshOptions): MeshPlan {
  const { interfaceRefinement = 1, gapRefinement = 1 } = options;
  const wanted = Math.min(WIDEST_SPACING, bulkSpacing(scale, population));
  const bricks = bricksFor(population.sides, wanted);
  const spacing = spacingOf(bricks, population.sides);
  return { bricks, spacing, coarseness: scale / interfaceRefinement, gapRefinement, refined: [] };
}

function spacingOf(bricks: Vec3, sides: Vec3): number {
  return Math.cbrt(product(sides) / product(bricks));
}

/** The largest particles set the lattice. */
function bulkSpacing(scale: number, { sides, kinds }: Population): number {
  if (kinds.length === 0) {
    return scale * EMPTY_SPACING;
  }
  let [smallest, largest, volume] = [Infinity, 0, 0];
  for (const { particle, count } of kinds) {
    const [bare] = new Body(0, outlineOf(particle), scale).surfaces;
    largest = Math.max(largest, bare.size);
    smallest = Math.min(smallest, ...new Body(0, particle, scale).surfaces.map(({ size }) => size));
    volume += count * particleVolume(outlineOf(particle), sides);
  }
  const spacing = Math.max(
    largest,
    largest * Math.cbrt((DILUTE_FRACTION * product(sides)) / volume),
    scale * Math.cbrt(product(sides) / (MOST_BRICKS_EACH * particleCount(kinds))),
  );
  return spacing < NARROW_RANGE * smallest ? Math.min(spacing, SIZE_TOLERANCE * smallest) : spacing;
}

/** Adds bricks one axis at a time, so that the count rises in small steps (Schneider's Eq. 14). */
function bricksFor(sides: Vec3, spacing: number): Vec3 {
  const least = (side: number) => Math.max(LEAST_BRICKS, Math.floor(side / spacing + 1e-9));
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
