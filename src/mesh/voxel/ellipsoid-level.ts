import { type Quadric, quadraticForm } from '../../geometry/quadric.js';
import type { Solid } from '../../geometry/solid.js';

export type LevelSet = Pick<Solid, 'levelSet'>;

/** The level set of a solid that is one ellipsoid. It works in the cell's frame, which is faster. */
export class EllipsoidLevel implements LevelSet {
  private readonly form: Float64Array;

  constructor(
    private readonly solid: Solid,
    ellipsoid: Quadric,
  ) {
    this.form = quadraticForm(ellipsoid, solid.rotation);
  }

  levelSet(x: number, y: number, z: number, normal?: Float64Array): number {
    const { form } = this;
    const gradientX = form[0] * x + form[1] * y + form[2] * z;
    const gradientY = form[3] * x + form[4] * y + form[5] * z;
    const gradientZ = form[6] * x + form[7] * y + form[8] * z;
    const slope = Math.sqrt(gradientX * gradientX + gradientY * gradientY + gradientZ * gradientZ);
    if (slope === 0) {
      return this.solid.levelSet(x, y, z, normal);
    }
    const perSlope = 1 / slope;
    if (normal !== undefined) {
      normal[0] = gradientX * perSlope;
      normal[1] = gradientY * perSlope;
      normal[2] = gradientZ * perSlope;
    }
    const squaredStretch = x * gradientX + y * gradientY + z * gradientZ;
    return (squaredStretch - Math.sqrt(squaredStretch)) * perSlope;
  }
}
