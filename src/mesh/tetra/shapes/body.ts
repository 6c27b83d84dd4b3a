import type { Particle } from '../../../geometry/cell.js';
import type { Quadric } from '../../../geometry/quadric.js';
import { type Solid, solidOf } from '../../../geometry/solid.js';
import type { Vec3 } from '../../../math/vectors.js';
import { FIRST_SURFACE, MATRIX } from '../torus/torus.js';
import { resolutionOf } from './resolution.js';
import { Surface } from './surface.js';

/** A particle's coating with all in it, or its core: the union of the parts, less the bores. */
export interface Layer {
  /** Each is an ellipsoid, a tube, or a tube and the slab that ends it. */
  parts: Surface[][];
  bores: Surface[];
  solid: Solid;
  /** The bits of all its surfaces. */
  bits: number;
  region: number;
  outerRegion: number;
}

export function particleOfRegion(region: number): number {
  return (region - 1) >> 1;
}

export function isCoating(region: number): boolean {
  return region % 2 === 1;
}

/** A particle as the mesher sees it. */
export class Body {
  readonly centre: Vec3;
  readonly halfExtents: Vec3;
  readonly coatingThickness: number;
  readonly surfaces: Surface[] = [];
  /** From the outside in. */
  readonly layers: Layer[];

  constructor(
    readonly index: number,
    particle: Particle,
    coarseness: number,
  ) {
    const core = solidOf(particle);
    const [coatingRegion, coreRegion] = [2 * index + 1, 2 * index + 2];
    const layerOf = (solid: Solid, region: number, outerRegion: number): Layer => {
      const add = (quadric: Quadric, outwards: 1 | -1) => {
        const bit = FIRST_SURFACE << this.surfaces.length;
        const resolution = resolutionOf(particle, solid, quadric, coarseness);
        const surface = new Surface(quadric, solid.rotation, bit, outwards, resolution);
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
      cover(this.layers[1], this.layers[0]);
    }
  }

  /** The signed distance to the outline with its bores filled, or less. */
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

/** However thin or coarse a coating is, no node of its outline may fall to the core. */
function cover(core: Layer, coating: Layer): void {
  const outline = coating.parts.reduce((bits, [side]) => bits | side.bit, 0);
  for (const [side] of core.parts) {
    side.coveredBy = outline;
  }
  coating.bores.forEach((bore, index) => {
    core.bores[index].coveredBy = bore.bit;
  });
}
