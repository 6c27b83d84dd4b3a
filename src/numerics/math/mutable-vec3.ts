/** A vector that hot loops overwrite in place, so that they allocate nothing. */
export class MutableVec3 {
  x = 0.0;
  y = 0.0;
  z = 0.0;

  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  copy(other: MutableVec3): this {
    return this.set(other.x, other.y, other.z);
  }

  /** Reads vector `index` of an array that holds x, y and z of each in turn. */
  fromArray(vectors: Float64Array, index: number): this {
    return this.set(vectors[3 * index], vectors[3 * index + 1], vectors[3 * index + 2]);
  }

  scale(factor: number): this {
    return this.setScaled(factor, this);
  }

  /** Becomes `factor` times `other`. */
  setScaled(factor: number, other: MutableVec3): this {
    return this.set(factor * other.x, factor * other.y, factor * other.z);
  }

  addScaled(factor: number, other: MutableVec3): this {
    return this.set(
      this.x + factor * other.x,
      this.y + factor * other.y,
      this.z + factor * other.z,
    );
  }

  setCross(first: MutableVec3, second: MutableVec3): this {
    return this.set(
      first.y * second.z - first.z * second.y,
      first.z * second.x - first.x * second.z,
      first.x * second.y - first.y * second.x,
    );
  }

  dot(other: MutableVec3): number {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  length(): number {
    return Math.sqrt(this.dot(this));
  }

  /** Scales to length 1. The zero vector becomes the y axis. */
  normalize(): this {
    const length = this.length();
    return length > 0 ? this.scale(1 / length) : this.set(0, 1, 0);
  }
}
