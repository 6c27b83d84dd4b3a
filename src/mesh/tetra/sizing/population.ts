import type { Cell, Particle } from '../../../geometry/cell.js';
import { formVolume } from '../../../geometry/form.js';
import { product, type Vec3 } from '../../../math/vectors.js';
import type { FamilyRecipe, Recipe } from '../../../packing/recipe.js';

/** What decides the size of a mesh, in units of the box's shortest side. */
export interface Population {
  sides: Vec3;
  kinds: { particle: Particle; count: number }[];
}

const LATTICE_COUNTS: Partial<Record<Recipe['arrangement'], number>> = {
  bcc: 2,
  fcc: 4,
  hexagonal: 2,
  'centred-square': 2,
};

export function populationOf(source: Cell | Recipe): Population {
  if ('particles' in source) {
    const { size, particles } = normalized(source);
    const kinds = new Map<string, Population['kinds'][number]>();
    for (const particle of particles) {
      const key = JSON.stringify({ ...particle, center: undefined, rotation: undefined });
      kinds.set(key, { particle, count: (kinds.get(key)?.count ?? 0) + 1 });
    }
    return { sides: size, kinds: [...kinds.values()] };
  }
  const sides = normalized({ size: source.size, particles: [] }).size;
  const kinds = source.families
    .filter(({ volumeFraction }) => volumeFraction > 0)
    .map((family) => {
      const count = family.count ?? LATTICE_COUNTS[source.arrangement] ?? 1;
      return { particle: typicalParticle(family, count, sides), count };
    });
  return { sides, kinds };
}

function typicalParticle(family: FamilyRecipe, count: number, sides: Vec3): Particle {
  const { aspectRatio: aspect } = family;
  const aspectRatio = typeof aspect === 'object' ? (aspect.min + aspect.max) / 2 : aspect;
  const form = { ...family, aspectRatio };
  const volume = (family.volumeFraction * product(sides)) / count / formVolume(form);
  const radius = form.shape === 'fibre' ? Math.sqrt(volume / sides[0]) : Math.cbrt(volume);
  return { ...form, center: [0, 0, 0], radius };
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
