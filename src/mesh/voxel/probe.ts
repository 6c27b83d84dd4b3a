import type { Solid } from '../../geometry/solid.js';
import type { Vec3 } from '../../math/vectors.js';
import { EllipsoidLevel, type LevelSet } from './ellipsoid-level.js';
import { shareBehindPlane } from './plane-cut.js';

const MAX_DEPTH = 4;

/** Measures how much of a voxel one solid fills, by planes in the voxel or in its octants. */
export class Probe {
  /** After `share` of a cut voxel: the surface's normal there, not of unit length. */
  readonly normal = new Float64Array(3);
  /** After `share`: how far from that centre all voxels are as empty, or as full, as that one. */
  clearance = 0;

  private readonly surface: LevelSet;
  private readonly local = new Float64Array(3);
  /** Inside, the level set overstates the depth by at most the inverse of this. */
  private readonly roundness: number;
  private readonly depth: number;
  /** Of a plain sphere that needs no octants; else 0. */
  private readonly ballRadius: number;
  private readonly halfDiagonal: number;
  private readonly edgeX: number;
  private readonly edgeY: number;
  private readonly edgeZ: number;

  /** An edge of `spacing` is 0 where the solid does not vary along it. */
  constructor(solid: Solid, spacing: Vec3) {
    const { bodies, bores } = solid.construction;
    const quadrics = [...bodies.flat(), ...bores];
    const isEllipsoid = quadrics.length === 1 && quadrics[0].kind === 'ellipsoid';
    this.surface = isEllipsoid ? new EllipsoidLevel(solid, quadrics[0]) : solid;
    const ratios = quadrics.map(({ semiAxes }) => {
      const finite = semiAxes.filter(Number.isFinite);
      return Math.min(...finite) / Math.max(...finite);
    });
    this.roundness = Math.min(...ratios);
    [this.edgeX, this.edgeY, this.edgeZ] = spacing;
    this.halfDiagonal = Math.hypot(...spacing) / 2;
    const isRound = quadrics.length === 1 && this.roundness === 1;
    const halvings = Math.ceil(Math.log2(Math.max(...spacing) / solid.smallestFeature) - 1e-9);
    this.depth = Math.min(MAX_DEPTH, Math.max(isRound ? 0 : 1, halvings + 1));
    const isBall = isRound && isEllipsoid && this.depth === 0;
    this.ballRadius = isBall ? quadrics[0].semiAxes[0] : 0;
  }

  /** The filled share of the voxel whose centre is at this offset from the solid's. */
  share(x: number, y: number, z: number): number {
    if (this.ballRadius > 0) {
      return this.shareOfBall(x, y, z);
    }
    const level = this.surface.levelSet(x, y, z);
    this.clearance = (level < 0 ? -level * this.roundness : level) - this.halfDiagonal;
    if (this.clearance >= 0) {
      return level < 0 ? 1 : 0;
    }
    this.normal[0] = 0;
    this.normal[1] = 0;
    this.normal[2] = 0;
    return this.shareOfBox(x, y, z, 1, this.depth);
  }

  /** The commonest case, for which one root gives both the distance and the normal. */
  private shareOfBall(x: number, y: number, z: number): number {
    const distance = Math.sqrt(x * x + y * y + z * z);
    const level = distance - this.ballRadius;
    this.clearance = Math.abs(level) - this.halfDiagonal;
    if (this.clearance >= 0) {
      return level < 0 ? 1 : 0;
    }
    this.normal[0] = x;
    this.normal[1] = y;
    this.normal[2] = z;
    const reachX = Math.abs(x) * this.edgeX;
    const reachY = Math.abs(y) * this.edgeY;
    const reachZ = Math.abs(z) * this.edgeZ;
    return shareBehindPlane(level * distance, reachX, reachY, reachZ);
  }

  private shareOfBox(x: number, y: number, z: number, scale: number, depth: number): number {
    if (depth === 0) {
      return this.shareByPlane(x, y, z, scale);
    }
    if (depth < this.depth) {
      const level = this.surface.levelSet(x, y, z);
      if ((level < 0 ? -level * this.roundness : level) >= scale * this.halfDiagonal) {
        return level < 0 ? 1 : 0;
      }
    }
    const quarter = scale / 4;
    let sum = 0;
    for (let octant = 0; octant < 8; octant++) {
      const centreX = x + (octant & 1 ? quarter : -quarter) * this.edgeX;
      const centreY = y + (octant & 2 ? quarter : -quarter) * this.edgeY;
      const centreZ = z + (octant & 4 ? quarter : -quarter) * this.edgeZ;
      sum += this.shareOfBox(centreX, centreY, centreZ, scale / 2, depth - 1);
    }
    return sum / 8;
  }

  private shareByPlane(x: number, y: number, z: number, scale: number): number {
    const { local } = this;
    const level = this.surface.levelSet(x, y, z, local);
    const reachX = Math.abs(local[0]) * this.edgeX;
    const reachY = Math.abs(local[1]) * this.edgeY;
    const reachZ = Math.abs(local[2]) * this.edgeZ;
    const share = shareBehindPlane(level / scale, reachX, reachY, reachZ);
    addAligned(this.normal, 0, local[0], local[1], local[2], share * (1 - share));
    return share;
  }
}

/** Adds a weighted normal to the sum at `at`, turned to agree with it: a laminate has no front. */
export function addAligned(
  sums: Float64Array,
  at: number,
  x: number,
  y: number,
  z: number,
  weight: number,
): void {
  const signed = sums[at] * x + sums[at + 1] * y + sums[at + 2] * z < 0 ? -weight : weight;
  sums[at] += signed * x;
  sums[at + 1] += signed * y;
  sums[at + 2] += signed * z;
}
