import type { Solid } from '../../geometry/solid.js';

export type LevelSet = Pick<Solid, 'levelSet'>;

/** The solid's level set, by a shorter way if it is a plain ellipsoid. */
export function levelSetOf(solid: Solid): LevelSet {
  const { bodies, bores } = solid.construction;
  const quadrics = [...bodies.flat(), ...bores];
  const isEllipsoid = quadrics.length === 1 && quadrics[0].kind === 'ellipsoid';
  return isEllipsoid ? new EllipsoidLevel(solid, quadrics[0].semiAxes) : solid;
}

/** Works in the cell's frame, where the ellipsoid is x·Q·x ≤ 1. */
class EllipsoidLevel implements LevelSet {
  private readonly form = new Float64Array(9);

  constructor(
    private readonly solid: Solid,
    semiAxes: readonly number[],
  ) {
    const { rotation } = solid;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        for (let k = 0; k < 3; k++) {
          this.form[3 * i + j] += (rotation[3 * i + k] * rotation[3 * j + k]) / semiAxes[k] ** 2;
        }
      }
    }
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
