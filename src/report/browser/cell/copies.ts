import type { Cell, Particle } from '../../../geometry/cell.js';
import { Solid } from '../../../geometry/solid.js';
import type { Vec3 } from '../../../math/vectors.js';

/** A particle, or one of its periodic copies, that reaches into the box. */
export interface Copy {
  particle: Particle;
  solid: Solid;
  center: Vec3;
  /** Half the edges of the least box around it, its coating included. */
  reach: Vec3;
}

export function copiesIn({ size, particles }: Cell): Copy[] {
  return particles.flatMap((particle) => {
    const solid = new Solid(particle);
    const reach = (solid.coated ?? solid).halfExtents;
    const [xs, ys, zs] = size.map((edge, axis) =>
      placesAlong(particle.center[axis], reach[axis], edge),
    );
    return xs.flatMap((x) =>
      ys.flatMap((y) => zs.map((z): Copy => ({ particle, solid, center: [x, y, z], reach }))),
    );
  });
}

/** An endless fibre is drawn once, from face to face. */
function placesAlong(center: number, reach: number, edge: number): number[] {
  if (reach === Infinity) {
    return [edge / 2];
  }
  const first = Math.floor((-reach - center) / edge) + 1;
  const last = Math.ceil((edge + reach - center) / edge) - 1;
  return Array.from({ length: last - first + 1 }, (_, index) => center + (first + index) * edge);
}
