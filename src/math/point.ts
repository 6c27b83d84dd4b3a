/** A vector that hot loops overwrite in place, so that they allocate nothing. */
export class Point {
  x = 0.0;
  y = 0.0;
  z = 0.0;

  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  /** Becomes `factor` times `other`. */
  setScaled(factor: number, other: Point): this {
    return this.set(factor * other.x, factor * other.y, factor * other.z);
  }

  addScaled(factor: number, other: Point): this {
    return this.set(
      this.x + factor * other.x,
      this.y + factor * other.y,
      this.z + factor * other.z,
    );
  }

  setCross(first: Point, second: Point): this {
    return this.set(
      first.y * second.z - first.z * second.y,
      first.z * second.x - first.x * second.z,
      first.x * second.y - first.y * second.x,
    );
  }

  dot(other: Point): number {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  length(): number {
    return Math.sqrt(this.dot(this));
  }

  /** Scales to length 1. The zero vector becomes the y axis. */
  normalize(): this {
    const length = this.length();
    return length > 0 ? this.setScaled(1 / length, this) : this.set(0, 1, 0);
  }
}
