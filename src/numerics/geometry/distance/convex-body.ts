import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { findRoot } from '#numerics/math/roots';
import type { Quadric } from '../quadric.js';

const perpendicular = new MutableVec3();
const outwards = new MutableVec3();

/** Where two bodies are nearest, or overlap most. */
export class Contact {
  /** Unit, from the first body towards the second. */
  readonly normal = new MutableVec3();
  /** A point of the line of contact, from the first body's centre. */
  readonly point = new MutableVec3();
}

/** A spheroid or a flat-ended cylinder about the origin: a convex part of a particle. */
export class ConvexBody {
  /** The unit axis of symmetry, in the cell's frame. */
  readonly axis = new MutableVec3();

  constructor(
    readonly isCylinder: boolean,
    /** Which of the particle's own axes is the body's. */
    readonly ownAxis: number,
    public radius: number,
    public halfLength: number,
  ) {}

  get inradius(): number {
    return Math.min(this.radius, this.halfLength);
  }

  get circumradius(): number {
    const { radius, halfLength } = this;
    return this.isCylinder ? Math.hypot(radius, halfLength) : Math.max(radius, halfLength);
  }

  /** Half the length of the segment on which the bounding capsule, of `radius`, is built. */
  get halfSegment(): number {
    return this.isCylinder ? this.halfLength : Math.max(0, this.halfLength - this.radius);
  }

  /** The support function: how far the body extends along a unit direction. */
  support(direction: MutableVec3): number {
    const { radius, halfLength } = this;
    const cosine = this.axis.dot(direction);
    if (this.isCylinder) {
      const sine = perpendicular.setCross(this.axis, direction).length();
      return halfLength * Math.abs(cosine) + radius * sine;
    }
    return Math.sqrt(
      radius * radius + (halfLength * halfLength - radius * radius) * cosine * cosine,
    );
  }

  /** Writes the body's farthest point along a unit direction to `point`. */
  supportPoint(direction: MutableVec3, point: MutableVec3): MutableVec3 {
    const { radius, halfLength, axis } = this;
    const cosine = axis.dot(direction);
    if (this.isCylinder) {
      // Two cross products stay perpendicular to the axis however nearly parallel the direction is.
      point.setCross(perpendicular.setCross(axis, direction), axis);
      const sine = point.length();
      point.scale(sine > 1e-14 ? radius / sine : 0);
      return point.addScaled(Math.sign(cosine) * halfLength, axis);
    }
    const support = this.support(direction);
    point.setScaled((radius * radius) / support, direction);
    return point.addScaled(((halfLength * halfLength - radius * radius) * cosine) / support, axis);
  }
}

/** The body that these quadrics bound, scaled by `scale`. An endless tube has infinite length. */
export function bodyOf(quadrics: Quadric[], scale: number): ConvexBody {
  const [first, caps] = quadrics;
  const [x, y, z] = first.semiAxes;
  const ownAxis = y === z ? 0 : x === z ? 1 : 2;
  const radius = first.semiAxes[(ownAxis + 1) % 3];
  const halfLength = (caps ?? first).semiAxes[ownAxis];
  return new ConvexBody(first.kind === 'tube', ownAxis, radius * scale, halfLength * scale);
}

/** In a plane through the axis: a signed distance, and the outward normal's two components. */
interface Meridian {
  distance: number;
  along: number;
  across: number;
}

/** The distance from a body's surface to a point, negative inside. Writes the outward `normal`. */
export function pointDistance(body: ConvexBody, point: MutableVec3, normal: MutableVec3): number {
  const along = body.axis.dot(point);
  outwards.copy(point).addScaled(-along, body.axis);
  const measure = body.isCylinder ? fromRectangle : fromEllipse;
  const meridian = measure(body, Math.abs(along), outwards.length());
  normal.setScaled(along < 0 ? -meridian.along : meridian.along, body.axis);
  normal.addScaled(meridian.across, outwards.normalize()).normalize();
  return meridian.distance;
}

function fromRectangle({ halfLength, radius }: ConvexBody, x: number, y: number): Meridian {
  const along = x - halfLength;
  const across = y - radius;
  if (along > 0 && across > 0) {
    return { distance: Math.hypot(along, across), along, across };
  }
  const isAtCap = along > across;
  return { distance: Math.max(along, across), along: isAtCap ? 1 : 0, across: isAtCap ? 0 : 1 };
}

function fromEllipse({ halfLength: c, radius: a }: ConvexBody, x: number, y: number): Meridian {
  // Off the axes, the foot of the normal in this quadrant is the only root.
  const offX = Math.max(x, 1e-12 * c);
  const offY = Math.max(y, 1e-12 * a);
  const tangentPart = (angle: number) =>
    (c * Math.cos(angle) - offX) * c * Math.sin(angle) -
    (a * Math.sin(angle) - offY) * a * Math.cos(angle);
  const angle = findRoot(tangentPart, 0, Math.PI / 2);
  const distance = Math.hypot(x - c * Math.cos(angle), y - a * Math.sin(angle));
  const isInside = (x / c) ** 2 + (y / a) ** 2 < 1;
  return {
    distance: isInside ? -distance : distance,
    along: a * Math.cos(angle),
    across: c * Math.sin(angle),
  };
}
