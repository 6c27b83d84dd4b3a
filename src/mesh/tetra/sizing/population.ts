import type { Cell, Particle } from '../../../geometry/cell.js';
import type { Vec3 } from '../../../math/vectors.js';
import { unitCellCount } from '../../../packing/lattice.js';
import { drawMembers } from '../../../packing/population.js';
import type { Recipe } from '../../../packing/recipe.js';

/** A particle that stands for `count` like it. */
interface Kind {
  particle: Particle;
  count: number;
}

/** What decides the size of a mesh, in units of the box's shortest side. */
export interface Population {
  sides: Vec3;
  kinds: Kind[];
}

/** A family of a recipe is judged by at most this many of its members. */
const SAMPLE = 64;
/** Radii and aspect ratios within a factor of 1 + 1 / this count as alike. */
const RESOLUTION = 20;

export function populationOf(source: Cell | Recipe): Population {
  const sides = normalized({ size: source.size, particles: [] }).size;
  const all =
    'particles' in source
      ? normalized(source).particles.map((particle) => ({ particle, count: 1 }))
      : sampleOf(source, sides);
  const kinds = new Map<string, Kind>();
  for (const { particle, count } of all) {
    const { shape, radius, aspectRatio = 1, boreRatio, coatingRatio } = particle;
    const proportions = [radius, aspectRatio].map((value) =>
      Math.round(RESOLUTION * Math.log(value)),
    );
    const key = [shape, ...proportions, boreRatio, coatingRatio?.toPrecision(2)].join();
    const kind = kinds.get(key) ?? { particle, count: 0 };
    kinds.set(key, { ...kind, count: kind.count + count });
  }
  return { sides, kinds: [...kinds.values()] };
}

export function particleCount(kinds: Kind[]): number {
  return kinds.reduce((sum, { count }) => sum + count, 0);
}

function sampleOf({ families, arrangement }: Recipe, sides: Vec3): Kind[] {
  return families.flatMap((family) => {
    const total = family.count ?? unitCellCount(arrangement) ?? 1;
    const drawn = Math.min(total, SAMPLE);
    const sample = {
      ...family,
      count: drawn,
      volumeFraction: (family.volumeFraction * drawn) / total,
    };
    return drawMembers(sample, sides).map(
      (member): Kind => ({ particle: { ...member, center: [0, 0, 0] }, count: total / drawn }),
    );
  });
}

/** The same cell with a shortest side of 1. */
export function normalized({ size, particles }: Cell): Cell {
  const unit = Math.min(...size);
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
