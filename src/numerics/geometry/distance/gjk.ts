// The distance of bodies with edges, by GJK (Gilbert, Johnson and Keerthi 1988): a simplex in
// their Minkowski difference closes in on the point nearest to the origin.

import { MutableVec3 } from '#numerics/math/mutable-vec3';
import { type Contact, ConvexBody } from './convex-body.js';

const MAX_STEPS = 100;
/** Relative tolerances: for a distance that is reported, and for one that only gives a force. */
const PRECISION = 1e-13;
const CONTACT_PRECISION = 1e-7;
/** GJK gives no normal in overlap, so bodies lose these shares of their inradii until apart. */
const INSETS = [0.02, 0.15, 0.5, 0.95];

const edges = [new MutableVec3(), new MutableVec3(), new MutableVec3()];
const faceNormal = new MutableVec3();
const cross = new MutableVec3();
const candidate = new MutableVec3();
const weights = new Float64Array(3);

/** A point of the Minkowski difference, with the point of the first body that it came from. */
class Vertex {
  readonly at = new MutableVec3();
  readonly onFirst = new MutableVec3();
  /** Its barycentric coordinate in the nearest point. */
  weight = 0.0;
}

/** Up to four vertices, reduced at each step to the face that is nearest to the origin. */
class Simplex {
  readonly nearest = new MutableVec3();
  private readonly vertices = Array.from({ length: 4 }, () => new Vertex());
  private count = 0;
  private leastSquared = Infinity;

  clear(): void {
    this.count = 0;
    this.leastSquared = Infinity;
  }

  /** The vertex to fill in before `advance`. */
  next(): Vertex {
    return this.vertices[this.count];
  }

  /** Adds the next vertex. Returns false, and changes nothing, if it leads no nearer. */
  advance(): boolean {
    const before = this.leastSquared;
    const older = this.count;
    this.offer(0, 0, 0, 0);
    for (let first = 0; first < older; first++) {
      edges[first].copy(this.vertices[first].at).addScaled(-1, this.next().at);
      this.offerEdge(first);
      for (let second = 0; second < first; second++) {
        this.offerTriangle(first, second);
      }
    }
    if (older === 3 && this.enclosesOrigin()) {
      this.nearest.set(0, 0, 0);
      return true;
    }
    if (this.leastSquared >= before) {
      return false;
    }
    this.dropUnused();
    return true;
  }

  /** Writes the point of the first body that is nearest to the second. */
  nearestOnFirst(point: MutableVec3): void {
    point.set(0, 0, 0);
    for (let index = 0; index < this.count; index++) {
      point.addScaled(this.vertices[index].weight, this.vertices[index].onFirst);
    }
  }

  private offerEdge(first: number): void {
    const edge = edges[first];
    const share = -edge.dot(this.next().at) / edge.dot(edge);
    if (share > 0 && share < 1) {
      this.offer(first, share, first, 0);
    }
  }

  private offerTriangle(first: number, second: number): void {
    const { at } = this.next();
    faceNormal.setCross(edges[first], edges[second]);
    const areaSquared = faceNormal.dot(faceNormal);
    const firstShare = cross.setCross(edges[second], at).dot(faceNormal) / areaSquared;
    const secondShare = cross.setCross(at, edges[first]).dot(faceNormal) / areaSquared;
    if (firstShare > 0 && secondShare > 0 && firstShare + secondShare < 1) {
      this.offer(first, firstShare, second, secondShare);
    }
  }

  /** Keeps the newest vertex plus these shares of two edges, if no point so far is nearer. */
  private offer(first: number, firstShare: number, second: number, secondShare: number): void {
    const newest = this.next();
    candidate.copy(newest.at);
    candidate.addScaled(firstShare, edges[first]).addScaled(secondShare, edges[second]);
    const squared = candidate.dot(candidate);
    if (!(squared < this.leastSquared)) {
      return;
    }
    this.leastSquared = squared;
    this.nearest.copy(candidate);
    weights.fill(0);
    weights[first] += firstShare;
    weights[second] += secondShare;
    newest.weight = 1 - firstShare - secondShare;
  }

  private enclosesOrigin(): boolean {
    const { at } = this.next();
    const volume = cross.setCross(edges[1], edges[2]).dot(edges[0]);
    // Rounding decides the signs in a flat tetrahedron.
    if (Math.abs(volume) <= 1e-13 * edges[0].length() * edges[1].length() * edges[2].length()) {
      return false;
    }
    let total = 0;
    for (let index = 0; index < 3; index++) {
      const share =
        -cross.setCross(edges[(index + 1) % 3], edges[(index + 2) % 3]).dot(at) / volume;
      total += share >= 0 ? share : Infinity;
    }
    return total <= 1;
  }

  private dropUnused(): void {
    const { vertices, count: older } = this;
    this.count = 0;
    for (let index = 0; index <= older; index++) {
      const vertex = vertices[index];
      if (index < older) {
        vertex.weight = weights[index];
      }
      if (vertex.weight > 0) {
        vertices[index] = vertices[this.count];
        vertices[this.count++] = vertex;
      }
    }
  }
}

const simplex = new Simplex();
const normal = new MutableVec3();
const farthest = new MutableVec3();
const insetSpheroids = [new ConvexBody(false, 0, 0.5, 0.5), new ConvexBody(false, 0, 0.5, 0.5)];
const insetCylinders = [new ConvexBody(true, 0, 0.5, 0.5), new ConvexBody(true, 0, 0.5, 0.5)];

/** See `separation`. The depth of an overlap is measured along the normal of two inset bodies. */
export function gjkSeparation(
  first: ConvexBody,
  second: ConvexBody,
  offset: MutableVec3,
  cutoff: number,
  contact?: Contact,
): number {
  const precision = contact === undefined ? PRECISION : CONTACT_PRECISION;
  const distance = gjkDistance(first, second, offset, cutoff, precision);
  if (contact === undefined) {
    return distance;
  }
  let isApart = distance > 0;
  for (let index = 0; index < INSETS.length && !isApart; index++) {
    const firstInset = inset(first, INSETS[index], 0);
    const secondInset = inset(second, INSETS[index], 1);
    isApart = gjkDistance(firstInset, secondInset, offset, Infinity, precision) > 0;
  }
  if (isApart) {
    simplex.nearestOnFirst(contact.point);
  } else {
    normal.copy(offset).normalize();
    contact.point.setScaled(0.5, offset);
  }
  contact.normal.copy(normal);
  return distance > 0
    ? distance
    : normal.dot(offset) - first.support(normal) - second.support(normal);
}

/** 0 if the bodies overlap. Leaves the direction in `normal` and the points in `simplex`. */
function gjkDistance(
  first: ConvexBody,
  second: ConvexBody,
  offset: MutableVec3,
  cutoff: number,
  precision: number,
): number {
  const negligible = precision * (first.inradius + second.inradius);
  let distance = Infinity;
  simplex.clear();
  normal.copy(offset).normalize();
  for (let step = 0; step < MAX_STEPS; step++) {
    const { at, onFirst } = simplex.next();
    first.supportPoint(normal, onFirst);
    second.supportPoint(normal, farthest);
    at.copy(offset).addScaled(-1, onFirst).addScaled(-1, farthest);
    const lowerBound = at.dot(normal);
    if (lowerBound >= cutoff) {
      return lowerBound;
    }
    if (distance - lowerBound <= negligible || !simplex.advance()) {
      break;
    }
    distance = simplex.nearest.length();
    if (distance <= negligible) {
      return 0;
    }
    normal.setScaled(1 / distance, simplex.nearest);
  }
  return distance;
}

function inset(body: ConvexBody, share: number, slot: number): ConvexBody {
  const smaller = (body.isCylinder ? insetCylinders : insetSpheroids)[slot];
  smaller.axis.copy(body.axis);
  smaller.radius = body.radius - share * body.inradius;
  smaller.halfLength = body.halfLength - share * body.inradius;
  return smaller;
}
