import type { Cell, Particle } from '../geometry/cell.js';
import { Hull } from '../geometry/hull.js';
import { Layout } from '../geometry/layout.js';
import type { Vec3 } from '../math/vectors.js';
import { isClearOfBoundary } from './boundary.js';
import { type Grain, strayOf } from './grains.js';
import { unitFree } from './population.js';
import type { Recipe } from './recipe.js';

/** Added to every least gap, so that it still holds once lengths are scaled and rounded. */
const ROUNDING_MARGIN = 1e-11;

/**
 * The recipe with its shortest edge as the unit of length. Cells are made in that box and then
 * scaled, so they are the same at any scale.
 */
export function inUnitBox(recipe: Recipe): Recipe {
  const shortest = Math.min(...recipe.size);
  const [x, y, z] = recipe.size.map((edge) => unitFree(edge / shortest));
  return { ...recipe, size: [x, y, z] };
}

export function hardGap({ minGap }: Recipe): number {
  return minGap + ROUNDING_MARGIN;
}

/** A cell in the making, in the box of `inUnitBox`. */
export class Packing extends Layout {
  readonly gap: number;
  /** Whether a profile or the boundary's gap restricts where particles may lie. */
  private readonly hasPlaceRules: boolean;

  constructor(
    readonly recipe: Recipe,
    readonly grains: Grain[],
  ) {
    super(
      recipe.size,
      grains.map((grain) => grain.hull),
    );
    this.gap = hardGap(recipe);
    this.hasPlaceRules = Boolean(recipe.boundaryGap) || grains.some(({ station }) => station);
  }

  /** Whether a placed particle keeps to every rule of the recipe. */
  admits(index: number): boolean {
    return this.isCoreClear(index, this.gap) && this.admitsHull(index);
  }

  /** The rules that are left once `isCoreClear` holds. */
  admitsHull(index: number): boolean {
    return (!this.hasPlaceRules || this.admitsPlace(index)) && this.isHullClear(index, this.gap);
  }

  private admitsPlace(index: number): boolean {
    const { hull, station } = this.grains[index];
    const { boundaryGap } = this.recipe;
    if (station && strayOf(station, this.grid.centers[3 * index + station.axis], this.size) !== 0) {
      return false;
    }
    return !boundaryGap || isClearOfBoundary(hull, this.centerOf(index), this.size, boundaryGap);
  }

  centerOf(index: number): Vec3 {
    const { centers } = this.grid;
    return [centers[3 * index], centers[3 * index + 1], centers[3 * index + 2]];
  }

  /** The same places and rotations, with every radius scaled. */
  shrunk(factor: number): Packing {
    const grains = this.grains.map((grain) => {
      const member = { ...grain.member, radius: grain.member.radius * factor };
      const hull = new Hull(member, this.size);
      hull.rotation = grain.hull.rotation;
      return { ...grain, member, hull };
    });
    const packing = new Packing(this.recipe, grains);
    for (const index of grains.keys()) {
      packing.grid.place(index, ...this.centerOf(index));
    }
    return packing;
  }

  /** The cell, scaled to the box that the user gave. */
  toCell(size: Vec3): Cell {
    const scale = Math.min(...size);
    const particles = this.grains.map(({ member, family, hull }, index): Particle => {
      const [x, y, z] = this.centerOf(index);
      return {
        ...member,
        center: [x * scale, y * scale, z * scale],
        radius: member.radius * scale,
        ...(hull.rotation[0] !== 1 && { rotation: hull.rotation }),
        ...(family > 0 && { family }),
      };
    });
    return { size, particles };
  }
}

/** Why no cell was made, and the solid fraction that was reached instead. */
export interface Shortfall {
  reason: string;
  fraction: number;
}
