// Voxelization with composite voxels. A voxel that an interface cuts keeps the volume fraction of
// each region in it and one normal, from which the solver makes a laminate.

import type { Cell } from '#numerics/geometry/cell';
import { type Quadric, quadraticForm } from '#numerics/geometry/quadric';
import { Solid } from '#numerics/geometry/solid';
import { coatingPhase, MATRIX_PHASE, particlePhase } from '#numerics/materials/material';
import { grown } from '#numerics/math/collections';
import { clamp } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';
import type { Cuts, VoxelGrid, VoxelRegion } from './grid.js';

const MATRIX_REGION = 0;

/** The end of a linked list of parts. */
const NIL = -1;

/** A part smaller than this is rounding noise. */
const MIN_FRACTION = 1e-9;

/** The most times that a voxel is subdivided into octants. */
const MAX_DEPTH = 4;

/** The cell on a grid of this shape. Each particle and each coating is a region of exact volume. */
export function voxelize({ size, particles }: Cell, shape: Vec3): VoxelGrid {
  const voxels = new Int32Array(product(shape));
  const cuts = new CutList(voxels);
  const cover = new Cover();
  const regions: VoxelRegion[] = [{ phase: MATRIX_PHASE }];
  for (const particle of particles) {
    const { center, rotation, family = 0, coatingRatio = 0 } = particle;
    const solid = new Solid(particle);
    const slenderness = slendernessOf(solid);
    let host = MATRIX_REGION;
    if (solid.coated !== undefined) {
      const ofCoating = Math.max(slenderness, 1 / coatingRatio);
      host = regions.push({ phase: coatingPhase(family), rotation, slenderness: ofCoating }) - 1;
      deposit(coverOf(solid.coated, center, size, shape, cover), host, MATRIX_REGION, voxels, cuts);
    }
    const region = regions.push({ phase: particlePhase(family), rotation, slenderness }) - 1;
    deposit(coverOf(solid, center, size, shape, cover), region, host, voxels, cuts);
  }
  return { size, shape, regions, voxels, cuts: cuts.finish() };
}

function slendernessOf({ construction, halfExtents }: Solid): number {
  const semiAxes = construction.bodies.flat().flatMap((quadric) => quadric.semiAxes);
  const finite = semiAxes.filter(Number.isFinite);
  return halfExtents[0] === Infinity ? Infinity : Math.max(...finite) / Math.min(...finite);
}

/** Moves the covered voxels to a region from its host: the matrix, or its coating. */
function deposit(
  cover: Cover,
  region: number,
  host: number,
  voxels: Int32Array,
  cuts: CutList,
): void {
  const replace = (voxel: number, share: number) => {
    cuts.add(voxel, region, share);
    if (host !== MATRIX_REGION) {
      cuts.add(voxel, host, -share);
    }
  };
  for (let index = 0; index < cover.full.length; index++) {
    const voxel = cover.full.values[index];
    if (voxels[voxel] === host) {
      voxels[voxel] = region;
    } else {
      replace(voxel, 1);
    }
  }
  const partial = cover.partial.values;
  const shares = cover.shares.values;
  const normals = cover.normals.values;
  for (let index = 0; index < cover.partial.length; index++) {
    const voxel = partial[index];
    const share = shares[index];
    const at = 3 * index;
    replace(voxel, share);
    cuts.addNormal(voxel, normals[at], normals[at + 1], normals[at + 2], share * (1 - share));
  }
}

/** The voxels that one solid touches. One that its periodic images share is listed for each. */
class Cover {
  readonly full = new NumberList();
  readonly partial = new NumberList();
  /** By partial voxel. */
  readonly shares = new NumberList();
  /** x, y, z by partial voxel; of unit length, or zero where the surface has no one direction. */
  readonly normals = new NumberList();
}

/** Refills `cover` by scanning the solid's bounding box. The shares add up to its exact volume. */
function coverOf(solid: Solid, centre: Vec3, size: Vec3, shape: Vec3, cover: Cover): Cover {
  const spacing: Vec3 = [size[0] / shape[0], size[1] / shape[1], size[2] / shape[2]];
  const isFibre = solid.halfExtents[0] === Infinity;
  const probe = new VoxelProbe(solid, [isFibre ? 0 : spacing[0], spacing[1], spacing[2]]);
  const first = (axis: number) =>
    Math.floor((centre[axis] - solid.halfExtents[axis]) / spacing[axis]);
  const last = (axis: number) =>
    Math.floor((centre[axis] + solid.halfExtents[axis]) / spacing[axis]);
  const firstX = isFibre ? 0 : first(0);
  const lastX = isFibre ? shape[0] - 1 : last(0);
  for (const list of [cover.full, cover.partial, cover.shares, cover.normals]) {
    list.length = 0;
  }
  for (let k = first(2), lastK = last(2); k <= lastK; k++) {
    const z = (k + 0.5) * spacing[2] - centre[2];
    for (let j = first(1), lastJ = last(1); j <= lastJ; j++) {
      const y = (j + 0.5) * spacing[1] - centre[1];
      const row = shape[0] * (wrap(j, shape[1]) + shape[1] * wrap(k, shape[2]));
      for (let i = firstX; i <= lastX; ) {
        const share = probe.share((i + 0.5) * spacing[0] - centre[0], y, z);
        // The voxels within the clearance are like this one, and need no probing.
        const runEnd = Math.min(lastX, i + Math.max(0, Math.floor(probe.clearance / spacing[0])));
        if (share === 1) {
          for (let filled = i; filled <= runEnd; filled++) {
            cover.full.push(row + wrap(filled, shape[0]));
          }
        } else if (share > 0) {
          addPartial(cover, row + wrap(i, shape[0]), share, probe.normal);
        }
        i = runEnd + 1;
      }
    }
  }
  const volume = isFibre ? solid.volume * size[0] : solid.volume;
  const shares = cover.shares.values.subarray(0, cover.shares.length);
  matchVolume(shares, volume / product(spacing) - cover.full.length);
  return cover;
}

function wrap(index: number, count: number): number {
  return index >= 0 && index < count ? index : ((index % count) + count) % count;
}

function addPartial(cover: Cover, voxel: number, share: number, normal: Float64Array): void {
  const length = Math.sqrt(normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2) || 1;
  cover.partial.push(voxel);
  cover.shares.push(share);
  for (let axis = 0; axis < 3; axis++) {
    cover.normals.push(normal[axis] / length);
  }
}

/**
 * Corrects the shares to the exact volume, since planes miss the surface's curvature. Each changes
 * in proportion to share × (1 − share), which keeps it in [0, 1].
 */
function matchVolume(shares: Float64Array, wanted: number): void {
  for (let round = 0; round < 4; round++) {
    let volume = 0;
    let sensitivity = 0;
    for (let index = 0; index < shares.length; index++) {
      volume += shares[index];
      sensitivity += shares[index] * (1 - shares[index]);
    }
    const needed = (wanted - volume) / sensitivity;
    const shift = clamp(needed, -1, 1);
    for (let index = 0; index < shares.length; index++) {
      shares[index] += shift * shares[index] * (1 - shares[index]);
    }
    if (shift === needed) {
      return;
    }
  }
}

/**
 * Measures how much of a voxel one solid fills, by a piecewise linear interface (PLIC): a plane in
 * the voxel, or one in each of its octants where the solid has creases or is small.
 */
class VoxelProbe {
  /** After `share` of a cut voxel: the surface's normal there, not of unit length. */
  readonly normal = new Float64Array(3);
  /** After `share` of an uncut voxel: within this distance of it, no voxel is cut. */
  clearance = 0;

  private readonly surface: LevelSet;
  private readonly local = new Float64Array(3);
  /** Inside, the level set overstates the depth by at most the inverse of this. */
  private readonly roundness: number;
  private readonly depth: number;
  /** Of a plain sphere that needs no octants; else 0. */
  private readonly sphereRadius: number;
  private readonly halfDiagonal: number;
  private readonly edgeX: number;
  private readonly edgeY: number;
  private readonly edgeZ: number;

  /** An edge of `spacing` is 0 where the solid does not vary along it. */
  constructor(solid: Solid, spacing: Vec3) {
    const { bodies, bores } = solid.construction;
    const quadrics = [...bodies.flat(), ...bores];
    const isEllipsoid = quadrics.length === 1 && quadrics[0].kind === 'ellipsoid';
    this.surface = isEllipsoid ? new EllipsoidLevelSet(solid, quadrics[0]) : solid;
    const ratios = quadrics.map(({ semiAxes }) => {
      const finite = semiAxes.filter(Number.isFinite);
      return Math.min(...finite) / Math.max(...finite);
    });
    this.roundness = Math.min(...ratios);
    [this.edgeX, this.edgeY, this.edgeZ] = spacing;
    this.halfDiagonal = Math.hypot(...spacing) / 2;
    const isRound = quadrics.length === 1 && this.roundness === 1;
    const halvings = Math.ceil(Math.log2(Math.max(...spacing) / solid.smallestFeature) - 1e-9);
    this.depth = clamp(halvings + 1, isRound ? 0 : 1, MAX_DEPTH);
    const isSphere = isRound && isEllipsoid && this.depth === 0;
    this.sphereRadius = isSphere ? quadrics[0].semiAxes[0] : 0;
  }

  /** The filled share of the voxel whose centre is at this offset from the solid's. */
  share(x: number, y: number, z: number): number {
    if (this.sphereRadius > 0) {
      return this.shareOfSphere(x, y, z);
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
  private shareOfSphere(x: number, y: number, z: number): number {
    const distance = Math.sqrt(x * x + y * y + z * z);
    const level = distance - this.sphereRadius;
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

type LevelSet = Pick<Solid, 'levelSet'>;

/** The level set of a plain ellipsoid. It works in the cell's frame, which is faster. */
class EllipsoidLevelSet implements LevelSet {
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

/**
 * The share of a box that lies behind a plane (Scardovelli and Zaleski 2000). `level` is the signed
 * distance of the box's centre from the plane, and a, b, c are the box's edges times the absolute
 * components of the plane's normal.
 */
export function shareBehindPlane(level: number, a: number, b: number, c: number): number {
  const depth = (a + b + c) / 2 - Math.abs(level);
  if (depth <= 0) {
    return level < 0 ? 1 : 0;
  }
  const least = Math.min(a, b, c);
  const most = Math.max(a, b, c);
  const smaller = cornerShare(depth, least, Math.max(least, a + b + c - least - most), most);
  return level < 0 ? 1 - smaller : smaller;
}

/** The share within `depth` of a corner, for a ≤ b ≤ c and a depth short of the centre. */
function cornerShare(depth: number, a: number, b: number, c: number): number {
  if (depth >= a + b) {
    return (depth - (a + b) / 2) / c;
  }
  if (depth < a) {
    return (depth * depth * depth) / (6 * a * b * c);
  }
  const prism = (depth * (depth - a) + (a * a) / 3) / (2 * b * c);
  if (depth <= b) {
    return prism;
  }
  const beyondB = depth - b;
  const beyondC = Math.max(0, depth - c);
  return prism - (beyondB * beyondB * beyondB + beyondC * beyondC * beyondC) / (6 * a * b * c);
}

/** Adds a weighted normal to the sum at `at`, reversed to agree: a laminate has no front. */
function addAligned(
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

/** Collects each cut voxel's parts in a linked list. The matrix takes what is left at the end. */
class CutList {
  private readonly normals = new NumberList();
  private readonly lastPart = new NumberList();
  private readonly partBefore = new NumberList();
  private readonly regions = new NumberList();
  private readonly fractions = new NumberList();

  constructor(private readonly voxels: Int32Array) {}

  /** Gives a share of a voxel to a region, or takes it away if `fraction` is negative. */
  add(voxel: number, region: number, fraction: number): void {
    const cut = this.cutAt(voxel);
    for (let part = this.lastPart.values[cut]; part !== NIL; part = this.partBefore.values[part]) {
      if (this.regions.values[part] === region) {
        this.fractions.values[part] += fraction;
        return;
      }
    }
    this.append(cut, region, fraction);
  }

  /** Where several surfaces share a voxel, their normals are averaged, which keeps a gap soft. */
  addNormal(voxel: number, x: number, y: number, z: number, weight: number): void {
    const at = 3 * this.cutAt(voxel);
    addAligned(this.normals.values, at, x, y, z, weight);
  }

  finish(): Cuts {
    const count = this.lastPart.length;
    const firstPart = new Int32Array(count + 1);
    const regions = new Int32Array(count + this.regions.length);
    const fractions = new Float64Array(regions.length);
    const previous = this.partBefore.values;
    let end = 0;
    for (let cut = 0; cut < count; cut++) {
      const filled = this.filledShare(cut);
      const leavesMatrix = filled < 1 - MIN_FRACTION;
      if (leavesMatrix) {
        fractions[end++] = 1 - filled;
      }
      for (let part = this.lastPart.values[cut]; part !== NIL; part = previous[part]) {
        const fraction = this.fractions.values[part];
        if (fraction > MIN_FRACTION) {
          regions[end] = this.regions.values[part];
          fractions[end++] = leavesMatrix ? fraction : fraction / filled;
        }
      }
      firstPart[cut + 1] = end;
    }
    return {
      count,
      normals: this.unitNormals(),
      firstPart,
      regions: regions.subarray(0, end),
      fractions: fractions.subarray(0, end),
    };
  }

  private cutAt(voxel: number): number {
    const content = this.voxels[voxel];
    if (content < 0) {
      return ~content;
    }
    const cut = this.lastPart.length;
    this.voxels[voxel] = ~cut;
    this.lastPart.push(NIL);
    for (let axis = 0; axis < 3; axis++) {
      this.normals.push(0);
    }
    if (content > 0) {
      this.append(cut, content, 1);
    }
    return cut;
  }

  private append(cut: number, region: number, fraction: number): void {
    this.partBefore.push(this.lastPart.values[cut]);
    this.lastPart.values[cut] = this.regions.length;
    this.regions.push(region);
    this.fractions.push(fraction);
  }

  private filledShare(cut: number): number {
    let filled = 0;
    for (let part = this.lastPart.values[cut]; part !== NIL; part = this.partBefore.values[part]) {
      filled += this.fractions.values[part] > MIN_FRACTION ? this.fractions.values[part] : 0;
    }
    return filled;
  }

  private unitNormals(): Float64Array {
    const normals = this.normals.values.subarray(0, this.normals.length);
    for (let at = 0; at < normals.length; at += 3) {
      const length = Math.sqrt(normals[at] ** 2 + normals[at + 1] ** 2 + normals[at + 2] ** 2);
      if (length === 0) {
        normals[at + 2] = 1;
        continue;
      }
      normals[at] /= length;
      normals[at + 1] /= length;
      normals[at + 2] /= length;
    }
    return normals;
  }
}

/** A growing list outside the JavaScript heap, where the collector would keep copying it. */
class NumberList {
  length = 0;
  /** Valid up to `length`, and until the next `push`. */
  values = new Float64Array(1024);

  push(value: number): void {
    if (this.length === this.values.length) {
      this.values = grown(this.values);
    }
    this.values[this.length++] = value;
  }
}
