import { InputError } from '../../errors.js';
import type { Cell, Particle } from '../../geometry/cell.js';
import { coatingPhase, particlePhase } from '../../materials/material.js';
import { lengthOf, minus, nearestImage, type Vec2 } from './plane.js';

/** A centre of the mesh: a fibre, or a bare point of the matrix with radius 0 and no shells. */
export interface Site {
  centre: Vec2;
  /** Of the outermost shell. */
  radius: number;
  /** From the inside out, each with its outer radius over `radius`. */
  shells: { phase: number; reach: number }[];
}

/** Fibres whose overlap is below this share of their radii touch, but for rounding in a file. */
const TOUCHING = 1e-6;

export function sitesOf(cell: Cell): Site[] {
  const size: Vec2 = [cell.size[1], cell.size[2]];
  const sites = cell.particles.map((particle, index) => fibreSite(particle, index, size));
  refuseOverlaps(sites, size);
  return sites.length > 0 ? sites : [bareSite([size[0] / 2, size[1] / 2])];
}

export function bareSite(centre: Vec2): Site {
  return { centre, radius: 0, shells: [] };
}

function fibreSite(particle: Particle, index: number, size: Vec2): Site {
  if (particle.shape !== 'fibre') {
    throw new InputError(
      `particles[${index}] is a ${particle.shape}, but a section holds fibres only`,
    );
  }
  const { center, family = 0, coatingRatio = 0 } = particle;
  const shells = [{ phase: particlePhase(family), reach: 1 / (1 + coatingRatio) }];
  if (coatingRatio > 0) {
    shells.push({ phase: coatingPhase(family), reach: 1 });
  }
  const wrapped = (axis: number) =>
    center[axis + 1] - size[axis] * Math.floor(center[axis + 1] / size[axis]);
  return { centre: [wrapped(0), wrapped(1)], radius: particle.radius * (1 + coatingRatio), shells };
}

function refuseOverlaps(sites: Site[], size: Vec2): void {
  for (const [index, { centre, radius }] of sites.entries()) {
    if (2 * radius * (1 - TOUCHING) > Math.min(...size)) {
      throw new InputError(`particles[${index}] is wider than the cell and overlaps itself`);
    }
    for (let other = 0; other < index; other++) {
      const distance = lengthOf(nearestImage(minus(sites[other].centre, centre), size));
      const contact = radius + sites[other].radius;
      if (distance < contact * (1 - TOUCHING)) {
        const depth = (contact - distance).toPrecision(3);
        throw new InputError(`particles[${other}] and particles[${index}] overlap by ${depth}`);
      }
    }
  }
}
