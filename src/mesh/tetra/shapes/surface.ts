import { type Quadric, quadraticForm } from '../../../geometry/quadric.js';

/** How finely a surface is meshed. */
export interface Resolution {
  /** The lattice spacing next to it. */
  size: number;
  /** How far the midpoint of a straight edge may be from it. */
  sagLimit: number;
}

/** A quadric xᵀ A x = 1 of one body, turned into the cell's frame. x is from the body's centre. */
export class Surface {
  /** The least semi-axis. */
  readonly radius: number;
  readonly isFlat: boolean;
  readonly size: number;
  readonly sagLimit: number;
  /** A node that cannot get any closer than this still counts as on the surface. */
  readonly tolerance: number;
  /** For a core's surface: the bits of the coating's surfaces whose nodes it must leave out. */
  coveredBy = 0;
  /** A, row by row. */
  private readonly form: Float64Array;

  /** `outwards` is −1 for a bore, which has the solid outside it. */
  constructor(
    quadric: Quadric,
    rotation: Float64Array,
    readonly bit: number,
    readonly outwards: 1 | -1,
    resolution: Resolution,
  ) {
    this.radius = Math.min(...quadric.semiAxes);
    this.isFlat = quadric.kind === 'slab';
    this.size = resolution.size;
    this.sagLimit = resolution.sagLimit;
    this.tolerance = resolution.sagLimit / 10;
    this.form = quadraticForm(quadric, rotation);
  }

  /** uᵀ A v. */
  product(u: Float64Array, v: Float64Array): number {
    const { form } = this;
    return (
      u[0] * (form[0] * v[0] + form[1] * v[1] + form[2] * v[2]) +
      u[1] * (form[3] * v[0] + form[4] * v[1] + form[5] * v[2]) +
      u[2] * (form[6] * v[0] + form[7] * v[1] + form[8] * v[2])
    );
  }

  /** The signed distance to first order, negative inside the quadric. Outside, never too large. */
  distance(x: number, y: number, z: number): number {
    const { form } = this;
    const slopeX = form[0] * x + form[1] * y + form[2] * z;
    const slopeY = form[3] * x + form[4] * y + form[5] * z;
    const slopeZ = form[6] * x + form[7] * y + form[8] * z;
    const stretchSquared = x * slopeX + y * slopeY + z * slopeZ;
    if (stretchSquared < AT_CENTRE) {
      return -this.radius;
    }
    const slope = Math.sqrt(slopeX * slopeX + slopeY * slopeY + slopeZ * slopeZ);
    return (stretchSquared - Math.sqrt(stretchSquared)) / slope;
  }

  /** Writes the unit normal that points out of the quadric. */
  normal(x: number, y: number, z: number, out: Float64Array): void {
    const { form } = this;
    const slopeX = form[0] * x + form[1] * y + form[2] * z;
    const slopeY = form[3] * x + form[4] * y + form[5] * z;
    const slopeZ = form[6] * x + form[7] * y + form[8] * z;
    const slope = Math.sqrt(slopeX * slopeX + slopeY * slopeY + slopeZ * slopeZ) || 1;
    out[0] = slopeX / slope;
    out[1] = slopeY / slope;
    out[2] = slopeZ / slope;
  }
}

const AT_CENTRE = 1e-12;
