import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { composeRotations } from '#numerics/math/rotations';
import { NO_ROTATION, type Quaternion, type Vec3 } from '#numerics/math/vectors';
import type { CoatingRule, SizedForm } from './cell.js';
import { bodyOf, type ConvexBody } from './distance/convex-body.js';
import { separation } from './distance/separation.js';
import { proportionsOf, volumeScale, withCoating } from './form.js';
import { SHAPES } from './shapes/index.js';
import type { Proportions, Shape } from './shapes/shape.js';

/** What other particles must keep clear of: a particle with its coating, and its bores filled. */
export class Hull {
  readonly bodies: ConvexBody[];
  /** The particle's own x axis, in the cell's frame. */
  readonly axis = new MutableVec3();
  readonly isFibre: boolean;
  /** A ball or a fibre, whose distances do not depend on its rotation. */
  readonly isRound: boolean;
  /** The radii of its bodies' inscribed ball and of its bounding ball; of discs, for a fibre. */
  readonly inradius: number;
  readonly circumradius: number;
  /** Of the particle and its coating, less their bores. */
  readonly solidVolume: number;
  private quaternion: Quaternion = NO_ROTATION;
  private readonly radius: number;
  private readonly shape: Shape;
  private readonly proportions: Proportions;
  private readonly volumeScale: number;
  private filledVolume: number | undefined;

  /** `size` is the box, which gives a fibre its volume. */
  constructor(particle: SizedForm, size: Vec3, rotation = NO_ROTATION) {
    const outline = withCoating(particle);
    this.radius = outline.radius;
    this.shape = SHAPES[outline.shape];
    this.proportions = proportionsOf(outline);
    const { bodies } = this.shape.construction(this.proportions);
    this.bodies = bodies.map((quadrics) => bodyOf(quadrics, outline.radius));
    this.isFibre = outline.shape === 'fibre';
    this.inradius = Math.max(...this.bodies.map((body) => body.inradius));
    this.circumradius = this.isFibre
      ? this.inradius
      : Math.max(...this.bodies.map((body) => body.circumradius));
    this.isRound = this.inradius === this.circumradius;
    this.volumeScale = volumeScale(outline, outline.radius, size);
    this.solidVolume = this.shape.volume(this.proportions) * this.volumeScale;
    this.rotation = rotation;
  }

  get rotation(): Quaternion {
    return this.quaternion;
  }

  set rotation(rotation: Quaternion) {
    this.quaternion = rotation;
    rotatedAxis(rotation, 0, this.axis);
    for (const body of this.bodies) {
      rotatedAxis(rotation, body.ownAxis, body.axis);
    }
  }

  /** Applies a rotation vector of the cell's frame. The angle is its length, to first order. */
  rotate({ x, y, z }: MutableVec3): void {
    this.rotation = composeRotations(this.quaternion, [2, x, y, z]);
  }

  /** The volume of the parallel body: all within `distance` of the hull, the hull included. */
  volumeWithin(distance: number): number {
    return this.shape.volumeWithin(this.proportions, distance / this.radius) * this.volumeScale;
  }

  /** The matrix that the packing ratio counts, up to `thickness` away (Majewski et al. 2022). */
  coatingVolume(thickness: number, rule: CoatingRule): number {
    if (thickness <= 0) {
      return 0;
    }
    this.filledVolume ??= this.volumeWithin(0);
    if (rule === 'parallel' || this.isRound) {
      return this.volumeWithin(thickness) - this.filledVolume;
    }
    return this.filledVolume * ((1 + thickness / this.circumradius) ** 3 - 1);
  }

  /** A fibre's body is cut to a length that `other`, level with it in x, cannot reach past. */
  bodiesFacing(other: Hull): ConvexBody[] {
    if (this.isFibre) {
      this.bodies[0].halfLength = 2 * (other.circumradius + this.circumradius);
    }
    return this.bodies;
  }
}

/** The least `separation` of two hulls' bodies. Beside a fibre, `offset.x` must be 0. */
export function hullGap(first: Hull, second: Hull, offset: MutableVec3, cutoff: number): number {
  const firstBodies = first.bodiesFacing(second);
  const secondBodies = second.bodiesFacing(first);
  let least = cutoff;
  for (const firstBody of firstBodies) {
    for (const secondBody of secondBodies) {
      least = Math.min(least, separation(firstBody, secondBody, offset, least));
      if (least <= 0 && least < cutoff) {
        return least;
      }
    }
  }
  return least;
}

function rotatedAxis(rotation: Quaternion, ownAxis: number, axis: MutableVec3): void {
  const w = rotation[0];
  const x = rotation[1];
  const y = rotation[2];
  const z = rotation[3];
  if (ownAxis === 0) {
    axis.set(1 - 2 * (y * y + z * z), 2 * (x * y + w * z), 2 * (x * z - w * y));
  } else if (ownAxis === 1) {
    axis.set(2 * (x * y - w * z), 1 - 2 * (x * x + z * z), 2 * (y * z + w * x));
  } else {
    axis.set(2 * (x * z + w * y), 2 * (y * z - w * x), 1 - 2 * (x * x + y * y));
  }
}
