import type { Body } from '../shapes/body.js';
import type { ImageGrid } from '../shapes/images.js';
import type { Surface } from '../shapes/surface.js';

/** Sizes grow by this much per unit distance from a surface. */
export const GRADING = 0.7;
/** A surface that wants elements less than this much smaller than the lattice's makes do. */
export const NEGLIGIBLE_REFINEMENT = 1.3;
/** Gaps below this many radii are refined, as the square root: the width of the strained zone. */
const WIDE_GAP = 0.4;

/** The lattice spacing wanted at each point of the box. */
export class SizeField {
  constructor(
    private readonly grid: ImageGrid,
    private readonly spacing: number,
    private readonly gapRefinement: number,
  ) {}

  at(x: number, y: number, z: number): number {
    let size = this.spacing;
    let nearest: Body | undefined;
    let least = Infinity;
    let secondLeast = Infinity;
    for (const { body, centre } of this.grid.near(x, y, z)) {
      const u = x - centre[0];
      const v = y - centre[1];
      const w = z - centre[2];
      const toHull = body.hullDistance(u, v, w);
      for (const surface of body.surfaces) {
        if (NEGLIGIBLE_REFINEMENT * surface.size < this.spacing) {
          const distance = Math.max(toHull, distanceTo(surface, u, v, w));
          size = Math.min(size, surface.size + GRADING * distance);
        }
      }
      secondLeast = Math.min(secondLeast, Math.max(least, Math.abs(toHull)));
      if (Math.abs(toHull) < least) {
        least = Math.abs(toHull);
        nearest = body;
      }
    }
    return nearest ? Math.min(size, this.inGap(nearest, least + secondLeast)) : size;
  }

  private inGap({ surfaces: [outline] }: Body, gap: number): number {
    const share = Math.sqrt(gap / (WIDE_GAP * outline.radius));
    if (share >= 1 || this.gapRefinement === 1) {
      return Infinity;
    }
    return Math.min(outline.size, this.spacing) * Math.max(share, 1 / this.gapRefinement);
  }
}

/** No point inside a quadric is deeper than its least radius. */
function distanceTo(surface: Surface, x: number, y: number, z: number): number {
  const distance = surface.distance(x, y, z);
  return distance > 0 ? distance : Math.min(-distance, surface.radius);
}
