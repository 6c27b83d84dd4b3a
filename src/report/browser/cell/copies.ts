import type { Cell, Particle } from '#numerics/geometry/cell';
import { Solid } from '#numerics/geometry/solid';
import type { Vec3 } from '#numerics/math/vectors';

/** A particle, or one of its periodic copies, that reaches into the box. */
export interface PeriodicCopy {
  particle: Particle;
  solid: Solid;
  center: Vec3;
  /** Half the edges of its bounding box, its coating included. */
  halfExtents: Vec3;
}

export function copiesIn({ size, particles }: Cell): PeriodicCopy[] {
  return particles.flatMap((particle) => {
    const solid = new Solid(particle);
    const { halfExtents } = solid.coated ?? solid;
    const [xs, ys, zs] = size.map((edge, axis) =>
      centersAlong(particle.center[axis], halfExtents[axis], edge),
    );
    return xs.flatMap((x) =>
      ys.flatMap((y) =>
        zs.map((z): PeriodicCopy => ({ particle, solid, center: [x, y, z], halfExtents })),
      ),
    );
  });
}

/** An endless fibre is drawn once, from face to face. */
function centersAlong(center: number, halfExtent: number, edge: number): number[] {
  if (halfExtent === Infinity) {
    return [edge / 2];
  }
  const first = Math.floor((-halfExtent - center) / edge) + 1;
  const last = Math.ceil((edge + halfExtent - center) / edge) - 1;
  return Array.from({ length: last - first + 1 }, (_, index) => center + (first + index) * edge);
}
