import { Point } from '../../math/point.js';
import type { Quadric } from '../quadric.js';

/** Where two bodies are nearest, or overlap most. */
export class Contact {
  /** Unit, from the first body towards the second. */
  readonly normal = new Point();
  /** A point of the line of contact, from the first body's centre. */
  readonly point = new Point();
}

/** A spheroid or a flat-ended cylinder about the origin: a convex part of a particle. */
export class Body {
  /** The unit axis of symmetry, in the cell's frame. */
  readonly axis = new Point();

  constructor(
    readonly isCylinder: boolean,
    /** Which of the particle's own axes is the body's. */
    readonly ownAxis: number,
    public radius: number,
    public halfLength: number,
  ) {}

  /** The radius of the largest ball inside. */
  get core(): number {
    return Math.min(this.radius, this.halfLength);
  }

  /** The radius of the least ball around. */
  get reach(): number {
    const { radius, halfLength } = this;
    return this.isCylinder ? Math.hypot(radius, halfLength) : Math.max(radius, halfLength);
  }

  /** The body lies within `radius` of the part of its axis that is this far from the centre. */
  get spine(): number {
    return this.isCylinder ? this.halfLength : Math.max(0, this.halfLength - this.radius);
  }

  /** How far the body extends along a unit direction: its support function. */
  extent(direction: Point): number {
    const { radius, halfLength } = this;
    const cosine = this.axis.dot(direction);
    if (this.isCylinder) {
      const sine = ACROSS.setCross(this.axis, direction).length();
      return halfLength * Math.abs(cosine) + radius * sine;
    }
    return Math.sqrt(
      radius * radius + (halfLength * halfLength - radius * radius) * cosine * cosine,
    );
  }

  /** Writes the body's farthest point along a unit direction to `point`. */
  farthestPoint(direction: Point, point: Point): Point {
    const { radius, halfLength, axis } = this;
    const cosine = axis.dot(direction);
    if (this.isCylinder) {
      // Two cross products stay perpendicular to the axis however nearly parallel the direction is.
      point.setCross(ACROSS.setCross(axis, direction), axis);
      const sine = point.length();
      point.setScaled(sine > 1e-14 ? radius / sine : 0, point);
      return point.addScaled(Math.sign(cosine) * halfLength, axis);
    }
    const extent = this.extent(direction);
    point.setScaled((radius * radius) / extent, direction);
    return point.addScaled(((halfLength * halfLength - radius * radius) * cosine) / extent, axis);
  }
}

const ACROSS = new Point();

/** The body that these quadrics bound, scaled by `scale`. An endless tube has infinite length. */
export function bodyOf(quadrics: Quadric[], scale: number): Body {
  const [first, lids] = quadrics;
  const [x, y, z] = first.semiAxes;
  const ownAxis = y === z ? 0 : x === z ? 1 : 2;
  const radius = first.semiAxes[(ownAxis + 1) % 3];
  const halfLength = (lids ?? first).semiAxes[ownAxis];
  return new Body(first.kind === 'tube', ownAxis, radius * scale, halfLength * scale);
}
