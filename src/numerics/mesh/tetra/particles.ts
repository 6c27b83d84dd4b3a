// The particles as the mesher sees them: their regions, the quadric surfaces that bound those, how
// finely each surface is meshed, and where their periodic images lie.

import type { Particle } from '#numerics/geometry/cell';
import { type Quadric, quadraticForm } from '#numerics/geometry/quadric';
import { Solid } from '#numerics/geometry/solid';
import { clamp } from '#numerics/math/scalars';
import { product, type Vec3 } from '#numerics/math/vectors';

// A node's constraints are bits that say what it lies on.
/** Bit `axis` stands for the two faces of the box normal to that axis. */
export const BOX_FACES = 0b111;
/** Any interface between two regions. */
export const INTERFACE = 0b1000;
/** This bit and those above stand for the `surfaces` of the particle that owns the node. */
export const FIRST_SURFACE = 0b10000;
export const SURFACES = -FIRST_SURFACE;

/** The region of the matrix. Particle p's coating is region 2 p + 1, and its core 2 p + 2. */
export const MATRIX = 0;

export const DEFAULT_SURFACE_ERROR = 0.032;

/** Spacing over least radius at the default error: 0.5 on a sphere, whose edges sag by l² / 8r. */
const SPHERE_SPACING = 0.5;
/** A spheroid is flatter than that in most places or directions. */
const SPHEROID_SPACING = 0.8;
const SPHEROID_EXPONENT = 0.3;
const BORE_SPACING = 1.2;
/** A coarser lattice could miss the inside of a quadric. */
const WIDEST_SPACING = 1.25;
/** Straight edges must keep to their own side of a thin coating or wall. */
const SAG_IN_WALL = 0.4;

/** Where xᵀ A x is below this, a quadric's gradient is too small to divide by. */
const AT_CENTRE = 1e-12;

const BINS_PER_PARTICLE = 40;

export function particleOfRegion(region: number): number {
  return (region - 1) >> 1;
}

export function isCoating(region: number): boolean {
  return region % 2 === 1;
}

/** A particle's core, or its coating with all in it: the union of the parts, less the bores. */
export interface ParticleLayer {
  /** Each is an ellipsoid, a tube, or a tube and the slab that ends it. */
  parts: Surface[][];
  bores: Surface[];
  solid: Solid;
  /** The bits of all its surfaces. */
  bits: number;
  region: number;
  outerRegion: number;
}

export class MeshParticle {
  readonly centre: Vec3;
  readonly halfExtents: Vec3;
  readonly coatingThickness: number;
  readonly surfaces: Surface[] = [];
  /** From the outside in. */
  readonly layers: ParticleLayer[];

  constructor(
    readonly index: number,
    particle: Particle,
    coarseness: number,
  ) {
    const core = new Solid(particle);
    const [coatingRegion, coreRegion] = [2 * index + 1, 2 * index + 2];
    const layerOf = (solid: Solid, region: number, outerRegion: number): ParticleLayer => {
      const add = (quadric: Quadric, outwards: 1 | -1) => {
        const bit = FIRST_SURFACE << this.surfaces.length;
        const sizing = sizingOf(particle, solid, quadric, coarseness);
        const surface = new Surface(quadric, solid.rotation, bit, outwards, sizing);
        this.surfaces.push(surface);
        return surface;
      };
      const { construction } = solid;
      const parts = construction.bodies.map((part) => part.map((quadric) => add(quadric, 1)));
      const bores = construction.bores.map((quadric) => add(quadric, -1));
      const bits = [...parts.flat(), ...bores].reduce((all, { bit }) => all | bit, 0);
      return { parts, bores, solid, bits, region, outerRegion };
    };
    this.centre = particle.center;
    this.coatingThickness = particle.radius * (particle.coatingRatio ?? 0);
    this.halfExtents = (core.coated ?? core).halfExtents;
    this.layers = core.coated
      ? [layerOf(core.coated, coatingRegion, MATRIX), layerOf(core, coreRegion, coatingRegion)]
      : [layerOf(core, coreRegion, MATRIX)];
    if (core.coated) {
      markCovered(this.layers[1], this.layers[0]);
    }
  }

  /** The signed distance to the outer surface with the bores filled, or less. */
  hullDistance(x: number, y: number, z: number): number {
    let nearest = Infinity;
    for (const part of this.layers[0].parts) {
      const toSide = part[0].distance(x, y, z);
      const toEnd = part.length > 1 ? part[1].distance(x, y, z) : -Infinity;
      const isBeyondRim = toSide > 0 && toEnd > 0;
      const distance = isBeyondRim
        ? Math.sqrt(toSide * toSide + toEnd * toEnd)
        : Math.max(toSide, toEnd);
      nearest = Math.min(nearest, distance);
    }
    return nearest;
  }
}

/** However thin or coarse a coating is, no node of its outer surface may go to the core. */
function markCovered(core: ParticleLayer, coating: ParticleLayer): void {
  const outerBits = coating.parts.reduce((bits, [side]) => bits | side.bit, 0);
  for (const [side] of core.parts) {
    side.coveredBy = outerBits;
  }
  coating.bores.forEach((bore, index) => {
    core.bores[index].coveredBy = bore.bit;
  });
}

/** A quadric xᵀ A x = 1, turned into the cell's frame. x is from its particle's centre. */
export class Surface {
  /** The least semi-axis. */
  readonly radius: number;
  /** A slab: the two planes of a cylinder's end caps. */
  readonly isFlat: boolean;
  /** The lattice spacing next to it. */
  readonly size: number;
  /** The most sag (chordal deviation): the distance from a straight edge's midpoint to it. */
  readonly sagLimit: number;
  /** A node that cannot get any closer than this still counts as on the surface. */
  readonly tolerance: number;
  /** For a core's surface: the bits of the coating's surfaces whose nodes it must leave out. */
  coveredBy = 0;
  /** A, row by row. */
  private readonly form: Float64Array;

  /** `bit` is its constraint. `outwards` is −1 for a bore, which has the solid outside it. */
  constructor(
    quadric: Quadric,
    rotation: Float64Array,
    readonly bit: number,
    readonly outwards: 1 | -1,
    sizing: SurfaceSizing,
  ) {
    this.radius = Math.min(...quadric.semiAxes);
    this.isFlat = quadric.kind === 'slab';
    this.size = sizing.size;
    this.sagLimit = sizing.sagLimit;
    this.tolerance = sizing.sagLimit / 10;
    this.form = quadraticForm(quadric, rotation);
  }

  /** uᵀ A v. */
  bilinearForm(u: Float64Array, v: Float64Array): number {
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

type SurfaceSizing = { size: number; sagLimit: number };

/** `coarseness` multiplies the default spacing, and so its square the default sag. */
function sizingOf(
  particle: Particle,
  solid: Solid,
  quadric: Quadric,
  coarseness: number,
): SurfaceSizing {
  const isBore = solid.construction.bores.includes(quadric);
  const radius = Math.min(...quadric.semiAxes);
  const curvatureRadius = quadric.kind === 'slab' ? solid.smallestFeature : radius;
  const wantedSag = (isBore ? 2 : 1) * DEFAULT_SURFACE_ERROR * curvatureRadius * coarseness ** 2;
  const sagLimit = Math.min(wantedSag, SAG_IN_WALL * thinnestWall(particle, solid, quadric));
  const spacing = (isBore ? BORE_SPACING : spacingOf(quadric)) * coarseness;
  const size = radius * Math.min(WIDEST_SPACING, spacing * Math.sqrt(sagLimit / wantedSag));
  return { size, sagLimit };
}

function spacingOf({ kind, semiAxes }: Quadric): number {
  if (kind === 'slab') {
    return SPHEROID_SPACING;
  }
  const slenderness = kind === 'tube' ? 1 : Math.max(...semiAxes) / Math.min(...semiAxes);
  return Math.min(SPHEROID_SPACING, SPHERE_SPACING * slenderness ** SPHEROID_EXPONENT);
}

function thinnestWall({ radius, coatingRatio }: Particle, solid: Solid, { kind }: Quadric): number {
  const coating = coatingRatio && kind !== 'slab' ? coatingRatio * radius : Infinity;
  return solid.construction.bores.length > 0 ? Math.min(coating, solid.smallestFeature) : coating;
}

interface ParticleImage {
  particle: MeshParticle;
  centre: Vec3;
}

/** Bins of the particles' periodic images: `near` has all whose bounding box is within `reach`. */
export class ParticleBins {
  private readonly counts: number[];
  private readonly bins: ParticleImage[][];

  constructor(
    private readonly sides: Vec3,
    particles: readonly MeshParticle[],
    private readonly reach: number,
  ) {
    const width = Math.cbrt(product(sides) / (BINS_PER_PARTICLE * particles.length + 1));
    this.counts = sides.map((side) => Math.ceil(side / Math.max(width, reach / 2)));
    this.bins = Array.from({ length: this.counts[0] * this.counts[1] * this.counts[2] }, () => []);
    for (const particle of particles) {
      for (const x of this.centresAlong(particle, 0)) {
        for (const y of this.centresAlong(particle, 1)) {
          for (const z of this.centresAlong(particle, 2)) {
            this.insert({ particle, centre: [x, y, z] });
          }
        }
      }
    }
  }

  near(x: number, y: number, z: number): readonly ParticleImage[] {
    return this.bins[this.indexOf(this.binOf(x, 0), this.binOf(y, 1), this.binOf(z, 2))];
  }

  private centresAlong({ centre, halfExtents }: MeshParticle, axis: number): number[] {
    const side = this.sides[axis];
    const extent = halfExtents[axis] + this.reach;
    if (extent === Infinity) {
      return [0];
    }
    const first = Math.ceil((-extent - centre[axis]) / side);
    const last = Math.floor((side + extent - centre[axis]) / side);
    return Array.from(
      { length: last - first + 1 },
      (_, step) => centre[axis] + (first + step) * side,
    );
  }

  private insert(image: ParticleImage): void {
    const binsAt = (sign: number) =>
      image.centre.map((middle, axis) =>
        this.binOf(middle + sign * (image.particle.halfExtents[axis] + this.reach), axis),
      );
    const [low, high] = [binsAt(-1), binsAt(1)];
    for (let k = low[2]; k <= high[2]; k++) {
      for (let j = low[1]; j <= high[1]; j++) {
        for (let i = low[0]; i <= high[0]; i++) {
          this.bins[this.indexOf(i, j, k)].push(image);
        }
      }
    }
  }

  private binOf(position: number, axis: number): number {
    const bin = Math.floor((position / this.sides[axis]) * this.counts[axis]);
    return clamp(bin, 0, this.counts[axis] - 1);
  }

  private indexOf(i: number, j: number, k: number): number {
    return i + this.counts[0] * (j + this.counts[1] * k);
  }
}
