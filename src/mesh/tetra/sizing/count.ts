import type { Particle } from '../../../geometry/cell.js';
import { outlineOf, proportionsOf, volumeScale } from '../../../geometry/form.js';
import { SHAPES } from '../../../geometry/shapes/index.js';
import { product, type Vec3 } from '../../../math/vectors.js';
import { Body } from '../shapes/body.js';
import type { Surface } from '../shapes/surface.js';
import type { MeshPlan } from './plan.js';
import type { Population } from './population.js';
import { GRADING, NEGLIGIBLE_REFINEMENT, WIDE_GAP } from './size-field.js';

const TETS_PER_BRICK = 12;
/** Fitted: the elements that an interface adds, per square of the local size. */
const INTERFACE_COST = 2;
/** Fitted: how far refinement spreads beyond where it is asked for, in element sizes. */
const SPREAD = 0.7;
/** Fitted: the elements per particle and doubling of the gap refinement, at the default size. */
const GAP_COST = 1000;

/** A surface of one kind of particle: its size, and the volume within a distance of all of it. */
interface Patch {
  size: number;
  volumeWithin(distance: number): number;
}

/** Follows the mesher: the lattice, each halving of its elements, then the interfaces. */
export function countElements({ sides, kinds }: Population, plan: MeshPlan): number {
  const { bricks, spacing, coarseness, gapRefinement } = plan;
  const patches = kinds.flatMap(({ particle, count }) =>
    patchesOf(particle, count, sides, coarseness),
  );
  const graded = patches.filter(({ size }) => NEGLIGIBLE_REFINEMENT * size < spacing);
  const inBoxFaces = 4 * (bricks[0] * bricks[1] + bricks[1] * bricks[2] + bricks[2] * bricks[0]);
  let count = TETS_PER_BRICK * product(bricks) + inBoxFaces;
  for (let current = spacing, volume = 1; volume > 0; current /= Math.cbrt(2)) {
    volume = 0;
    for (const { size, volumeWithin } of graded) {
      const reach = (current / 1.15 - size) / GRADING;
      volume +=
        reach > 0 ? volumeWithin(Math.min(reach, 1) + SPREAD * Math.min(current, 2 * reach)) : 0;
    }
    const covered = product(sides) * -Math.expm1(-volume / product(sides));
    count += (TETS_PER_BRICK * covered) / current ** 3;
  }
  for (const { size, volumeWithin } of patches) {
    const area = volumeWithin(1e-3 * size) / (2e-3 * size);
    count += (INTERFACE_COST * area) / size ** 2;
  }
  const particles = kinds.reduce((sum, kind) => sum + kind.count, 0);
  return Math.round(
    count + (GAP_COST * WIDE_GAP * particles * Math.log2(gapRefinement)) / coarseness ** 3,
  );
}

function patchesOf(particle: Particle, count: number, sides: Vec3, coarseness: number): Patch[] {
  const { layers } = new Body(0, particle, coarseness);
  const forms = layers.length > 1 ? [outlineOf(particle), particle] : [particle];
  return layers.flatMap(({ parts, bores }, index) => {
    const form = forms[index];
    const proportions = proportionsOf(form);
    const hullWithin = (distance: number) =>
      count *
      volumeScale(form, form.radius, sides) *
      SHAPES[form.shape].volumeWithin(proportions, distance / form.radius);
    const [filled, thickness] = [hullWithin(0), Math.min(...parts[0].map(({ radius }) => radius))];
    const area = (hullWithin(1e-4 * thickness) - filled) / (1e-4 * thickness);
    const hull = {
      size: Math.min(...parts[0].map(({ size }) => size)),
      volumeWithin: (distance: number) =>
        hullWithin(distance) - filled * Math.exp((-area * distance) / filled),
    };
    return [hull, ...bores.map((bore) => borePatch(bore, count * 1.4 * form.radius))];
  });
}

function borePatch({ size, radius }: Surface, length: number): Patch {
  const volumeWithin = (distance: number) =>
    Math.PI * length * ((radius + distance) ** 2 - Math.max(0, radius - distance) ** 2);
  return { size, volumeWithin };
}
