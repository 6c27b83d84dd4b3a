import { sumOf } from '#numerics/math/scalars';
import { rotationMatrix, type Vec3 } from '#numerics/math/vectors';
import type { Particle } from './cell.js';
import { formVolume, proportionsOf, withCoating } from './form.js';
import { type Construction, type Quadric, quadricLevel, scaleQuadric } from './quadric.js';
import { SHAPES } from './shapes/index.js';

/** What grids and meshes need of one particle. Lengths are the cell's. */
export class Solid {
  /** In the particle's own frame, about its centre. */
  readonly construction: Construction;
  /** From the particle's frame to the cell's: 3×3, row by row. */
  readonly rotation: Float64Array;
  /** Half the edges of the axis-aligned bounding box. Infinite along a fibre. */
  readonly halfExtents: Vec3;
  /** Exact. For a fibre it is per unit length. */
  readonly volume: number;
  /** The least radius or half-thickness of the solid or its bores. */
  readonly smallestFeature: number;
  /** The particle together with its coating, if it has one. It contains this solid. */
  readonly coated: Solid | undefined;

  constructor(particle: Particle) {
    const { radius } = particle;
    const shape = SHAPES[particle.shape];
    const proportions = proportionsOf(particle);
    const { bodies, bores } = shape.construction(proportions);
    const scaled = (quadrics: Quadric[]) => quadrics.map((one) => scaleQuadric(one, radius));
    this.construction = { bodies: bodies.map(scaled), bores: scaled(bores) };
    this.rotation = rotationMatrix(particle.rotation);
    const isFibre = particle.shape === 'fibre';
    this.halfExtents = isFibre
      ? [Infinity, radius, radius]
      : [this.halfExtent(0), this.halfExtent(1), this.halfExtent(2)];
    this.volume = formVolume(particle) * radius ** (isFibre ? 2 : 3);
    this.smallestFeature = shape.smallestFeature(proportions) * radius;
    this.coated = particle.coatingRatio ? new Solid(withCoating(particle)) : undefined;
  }

  /**
   * Negative inside, and close to the signed distance near the surface; outside it is never more
   * than the distance. (x, y, z) is the offset from the centre, in the cell's frame. Writes the
   * outward unit normal, in that frame too, to `normal` if given. Allocates nothing.
   */
  levelSet(x: number, y: number, z: number, normal?: Float64Array): number {
    const rotation = this.rotation;
    const u = rotation[0] * x + rotation[3] * y + rotation[6] * z;
    const v = rotation[1] * x + rotation[4] * y + rotation[7] * z;
    const w = rotation[2] * x + rotation[5] * y + rotation[8] * z;
    const { bodies, bores } = this.construction;
    let level = Infinity;
    let nearest = bodies[0][0];
    for (let index = 0; index < bodies.length; index++) {
      const body = bodies[index];
      let bodyLevel = -Infinity;
      let bounding = body[0];
      for (let part = 0; part < body.length; part++) {
        const partLevel = quadricLevel(body[part], u, v, w);
        if (partLevel > bodyLevel) {
          bodyLevel = partLevel;
          bounding = body[part];
        }
      }
      if (bodyLevel < level) {
        level = bodyLevel;
        nearest = bounding;
      }
    }
    let outwards = 1;
    for (let index = 0; index < bores.length; index++) {
      const boreLevel = -quadricLevel(bores[index], u, v, w);
      if (boreLevel > level) {
        level = boreLevel;
        nearest = bores[index];
        outwards = -1;
      }
    }
    if (normal !== undefined) {
      quadricLevel(nearest, u, v, w, normal);
      this.rotateToCell(normal, outwards);
    }
    return level;
  }

  private rotateToCell(vector: Float64Array, sign: number): void {
    const rotation = this.rotation;
    const u = sign * vector[0];
    const v = sign * vector[1];
    const w = sign * vector[2];
    vector[0] = rotation[0] * u + rotation[1] * v + rotation[2] * w;
    vector[1] = rotation[3] * u + rotation[4] * v + rotation[5] * w;
    vector[2] = rotation[6] * u + rotation[7] * v + rotation[8] * w;
  }

  /** A body's quadrics bound separate axes (a cylinder's tube and slab), so their supports add. */
  private halfExtent(axis: number): number {
    const direction = this.rotation.subarray(3 * axis, 3 * axis + 3);
    const support = ({ semiAxes }: Quadric) =>
      Math.hypot(...semiAxes.map((length, k) => (length === Infinity ? 0 : length * direction[k])));
    return Math.max(...this.construction.bodies.map((body) => sumOf(body, support)));
  }
}
