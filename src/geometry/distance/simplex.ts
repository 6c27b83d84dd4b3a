import { Point } from '../../math/point.js';

/** A point of the difference of two bodies, with the point of the first body that it came from. */
export class Corner {
  readonly at = new Point();
  readonly onFirst = new Point();
  weight = 0.0;
}

const edges = [new Point(), new Point(), new Point()];
const faceNormal = new Point();
const cross = new Point();
const candidate = new Point();
const weights = new Float64Array(3);

/** Up to four corners, kept down to the face that is nearest to the origin. */
export class Simplex {
  readonly nearest = new Point();
  private readonly corners = Array.from({ length: 4 }, () => new Corner());
  private count = 0;
  private leastSquared = Infinity;

  clear(): void {
    this.count = 0;
    this.leastSquared = Infinity;
  }

  /** The corner to fill in before `advance`. */
  next(): Corner {
    return this.corners[this.count];
  }

  /** Takes the next corner in. Returns false, and changes nothing, if it leads no nearer. */
  advance(): boolean {
    const before = this.leastSquared;
    const older = this.count;
    this.offer(0, 0, 0, 0);
    for (let first = 0; first < older; first++) {
      edges[first].setScaled(1, this.corners[first].at).addScaled(-1, this.next().at);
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
  nearestOnFirst(point: Point): void {
    point.set(0, 0, 0);
    for (let index = 0; index < this.count; index++) {
      point.addScaled(this.corners[index].weight, this.corners[index].onFirst);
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

  /** Keeps the newest corner, moved by these shares of two edges, if no point so far is nearer. */
  private offer(first: number, firstShare: number, second: number, secondShare: number): void {
    const newest = this.next();
    candidate.setScaled(1, newest.at);
    candidate.addScaled(firstShare, edges[first]).addScaled(secondShare, edges[second]);
    const squared = candidate.dot(candidate);
    if (!(squared < this.leastSquared)) {
      return;
    }
    this.leastSquared = squared;
    this.nearest.setScaled(1, candidate);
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
    const { corners, count: older } = this;
    this.count = 0;
    for (let index = 0; index <= older; index++) {
      const corner = corners[index];
      if (index < older) {
        corner.weight = weights[index];
      }
      if (corner.weight > 0) {
        corners[index] = corners[this.count];
        corners[this.count++] = corner;
      }
    }
  }
}
