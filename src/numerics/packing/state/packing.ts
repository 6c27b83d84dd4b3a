import type { Cell, Particle } from '#numerics/geometry/cell';
import { Hull } from '#numerics/geometry/hull';
import { PlacedHulls } from '#numerics/geometry/placed-hulls';
import type { Vec3 } from '#numerics/math/vectors';
import { unitFree } from '../recipe/population.js';
import type { Recipe } from '../recipe/recipe.js';
import { boundaryViolation } from './boundary.js';
import { slotExcess, type UnplacedParticle } from './unplaced.js';

/** Added to every least gap, so that it still holds once lengths are scaled and rounded. */
const ROUNDING_MARGIN = 1e-11;

/** The recipe in units of its shortest edge. Cells are made so, and are the same at any scale. */
export function inUnitBox(recipe: Recipe): Recipe {
  const shortest = Math.min(...recipe.size);
  const [x, y, z] = recipe.size.map((edge) => unitFree(edge / shortest));
  return { ...recipe, size: [x, y, z] };
}

export function hardGap({ minGap }: Recipe): number {
  return minGap + ROUNDING_MARGIN;
}

/** A cell in the making, in the box of `inUnitBox`. */
export class Packing extends PlacedHulls {
  readonly gap: number;
  /** Whether a profile or the boundary's gap restricts where particles may lie. */
  private readonly hasPositionRules: boolean;

  constructor(
    readonly recipe: Recipe,
    readonly particles: UnplacedParticle[],
  ) {
    super(
      recipe.size,
      particles.map((particle) => particle.hull),
    );
    this.gap = hardGap(recipe);
    this.hasPositionRules = Boolean(recipe.boundaryGap) || particles.some(({ slot }) => slot);
  }

  /** Whether a placed particle keeps to every rule of the recipe. */
  admits(index: number): boolean {
    return this.isCoreClear(index, this.gap) && this.admitsHull(index);
  }

  /** The rules that are left once `isCoreClear` holds. */
  admitsHull(index: number): boolean {
    const isAllowed = !this.hasPositionRules || this.admitsPosition(index);
    return isAllowed && this.isHullClear(index, this.gap);
  }

  private admitsPosition(index: number): boolean {
    const { hull, slot } = this.particles[index];
    const { boundaryGap, size } = this.recipe;
    if (slot && slotExcess(slot, this.grid.centers[3 * index + slot.axis], size) !== 0) {
      return false;
    }
    return !boundaryGap || boundaryViolation(hull, this.centerOf(index), size, boundaryGap) === 0;
  }

  centerOf(index: number): Vec3 {
    const { centers } = this.grid;
    return [centers[3 * index], centers[3 * index + 1], centers[3 * index + 2]];
  }

  /** The same positions and rotations, with every radius scaled. */
  shrunk(factor: number): Packing {
    const particles = this.particles.map((particle) => {
      const form = { ...particle.form, radius: particle.form.radius * factor };
      return { ...particle, form, hull: new Hull(form, this.size, particle.hull.rotation) };
    });
    const centers = particles.map((_, index) => this.centerOf(index));
    return new Packing(this.recipe, particles).placeAll(centers);
  }

  /** The cell, scaled to the box that the user gave. */
  toCell(size: Vec3): Cell {
    const scale = Math.min(...size);
    const particles = this.particles.map(({ form, family, hull }, index): Particle => {
      const [x, y, z] = this.centerOf(index);
      return {
        ...form,
        center: [x * scale, y * scale, z * scale],
        radius: form.radius * scale,
        ...(hull.rotation[0] !== 1 && { rotation: hull.rotation }),
        ...(family > 0 && { family }),
      };
    });
    return { size, particles };
  }
}

/** Why no cell was made, and the solid fraction that was reached instead. */
export interface PackingFailure {
  reason: string;
  fraction: number;
}
