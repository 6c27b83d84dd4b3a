import { rotationMatrix, type Vec3 } from '../math/vectors.js';
import type { Particle } from './cell.js';
import { formVolume, outlineOf, proportionsOf } from './form.js';
import { type Construction, type Quadric, quadricLevel, scaleQuadric } from './quadric.js';
import { SHAPES } from './shapes/index.js';

/** What grids and meshes need of one particle. Lengths are the cell's. */
export class Solid {
  /** In the particle's own frame, about its centre. */
  readonly construction: Construction;
  /** From the particle's frame to the cell's: 3×3, row by row. */
  readonly rotation: Float64Array;
  /** Half the edges of the least box along the cell's axes. Infinite along a fibre. */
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
    this.coated = particle.coatingRatio ? new Solid(outlineOf(particle)) : undefined;
  }

  /**
   * Negative inside, and close to the signed distance near the surface; outside it is never more
   * than the distance. (x, y, z) is the offset from the centre, in the cell's frame. Writes the
   * outward unit normal, in that frame too, to `normal` if given. Allocates nothing.
   */
  levelSet(x: number, y: number, z: number, normal?: Float64Array): number {
    const turn = this.rotation;
    const u = turn[0] * x + turn[3] * y + turn[6] * z;
    const v = turn[1] * x + turn[4] * y + turn[7] * z;
    const w = turn[2] * x + turn[5] * y + turn[8] * z;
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
      this.turnToCell(normal, outwards);
    }
    return level;
  }

  private turnToCell(vector: Float64Array, sign: number): void {
    const turn = this.rotation;
    const u = sign * vector[0];
    const v = sign * vector[1];
    const w = sign * vector[2];
    vector[0] = turn[0] * u + turn[1] * v + turn[2] * w;
    vector[1] = turn[3] * u + turn[4] * v + turn[5] * w;
    vector[2] = turn[6] * u + turn[7] * v + turn[8] * w;
  }

  /** A body's quadrics bound separate axes (a cylinder's tube and slab), so their reaches add. */
  private halfExtent(axis: number): number {
    const direction = this.rotation.subarray(3 * axis, 3 * axis + 3);
    const reach = ({ semiAxes }: Quadric) =>
      Math.hypot(...semiAxes.map((length, k) => (length === Infinity ? 0 : length * direction[k])));
    const bodyReach = (body: Quadric[]) => body.reduce((sum, part) => sum + reach(part), 0);
    return Math.max(...this.construction.bodies.map(bodyReach));
  }
}

export function solidOf(particle: Particle): Solid {
  return new Solid(particle);
}
