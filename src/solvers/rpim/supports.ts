// The nodes that interpolate along an edge. They are found by walking the mesh, so a support
// crosses the period freely but never leaves its phase, nor jumps a thin gap to the next fibre.

import type { Faces } from '../../mesh/section/faces.js';
import { between, cross, inner, minus, plus, times, type Vec2 } from '../../mesh/section/plane.js';
import { cornerOf, nodeAt, type Section } from '../../mesh/section/section.js';
import { meanShapeFunctions } from './shape-functions.js';

/** One periodic image of a quadrilateral. */
export interface QuadImage {
  quad: number;
  shift: Vec2;
}

/** A straight edge, and the step across it from one row of nodes to the next. */
export interface Edge {
  from: Vec2;
  to: Vec2;
  across: Vec2;
}

/** The mean of each node's shape function along an edge. */
export interface EdgeMeans {
  masters: number[];
  means: number[];
}

interface Candidate {
  master: number;
  /** From the edge's middle, in cells: along the edge, and across it. */
  place: Vec2;
  squaredDistance: number;
}

const SUPPORT_NODES = 16;
const WALK_STEPS = 2;

/** In cells. Beside a sliver, nodes beyond these limits would make the moment matrix singular. */
const FARTHEST = 4;
const CLOSEST_PAIR = 0.1;

const GAUSS_POINTS: Vec2[] = [-1, 1].map((sign) => [sign / Math.sqrt(12) / FARTHEST, 0]);

/** The quadrilateral across a side (4·quad + side) of `image`, moved to lie against it. */
export function imageAcross(section: Section, faces: Faces, image: QuadImage, side: number) {
  const opposite = faces.opposite[4 * image.quad + side];
  const quad = opposite >> 2;
  const here = cornerOf(section, image.quad, side);
  const there = cornerOf(section, quad, (opposite & 3) + 1);
  return { quad, shift: plus(image.shift, minus(here, there)) };
}

/**
 * Interpolates from the nearest nodes in the phase of `seeds`. Distances are measured in cells,
 * so that the nodes of a flattened cell, as in a thin gap, do not line up.
 */
export function edgeMeans(
  section: Section,
  faces: Faces,
  edge: Edge,
  seeds: QuadImage[],
): EdgeMeans {
  const support = nearest(candidatesOf(section, edge, walkFrom(section, faces, seeds)));
  const places = support.map(({ place }) => times(1 / FARTHEST, place));
  return {
    masters: support.map(({ master }) => master),
    means: meanShapeFunctions(places, GAUSS_POINTS),
  };
}

function walkFrom(section: Section, faces: Faces, seeds: QuadImage[]): QuadImage[] {
  const reached = [...seeds];
  const phase = section.phases[seeds[0].quad];
  let visited = 0;
  for (let step = 0; step < WALK_STEPS; step++) {
    for (const end = reached.length; visited < end; visited++) {
      for (let side = 0; side < 4; side++) {
        const quad = faces.opposite[4 * reached[visited].quad + side] >> 2;
        if (section.phases[quad] === phase && !reached.some((image) => image.quad === quad)) {
          reached.push(imageAcross(section, faces, reached[visited], side));
        }
      }
    }
  }
  return reached;
}

function candidatesOf(section: Section, { from, to, across }: Edge, images: QuadImage[]) {
  const middle = between(from, to, 0.5);
  const along = minus(to, from);
  const area = cross(along, across);
  const candidates: Candidate[] = [];
  const masters: number[] = [];
  for (const { quad, shift } of images) {
    for (let corner = 0; corner < 4; corner++) {
      const master = section.masters[nodeAt(section, quad, corner)];
      if (!masters.includes(master)) {
        const offset = plus(minus(cornerOf(section, quad, corner), middle), shift);
        const place: Vec2 = [cross(offset, across) / area, cross(along, offset) / area];
        candidates.push({ master, place, squaredDistance: inner(place, place) });
        masters.push(master);
      }
    }
  }
  return candidates;
}

/** Nodes that tie with the last one come too, so that a symmetric mesh gives a symmetric result. */
function nearest(candidates: Candidate[]): Candidate[] {
  const support: Candidate[] = [];
  let limit = FARTHEST ** 2;
  for (const candidate of candidates.sort((a, b) => a.squaredDistance - b.squaredDistance)) {
    if (candidate.squaredDistance > limit) {
      break;
    }
    const crowds = ({ place }: Candidate) => {
      const apart = minus(place, candidate.place);
      return inner(apart, apart) < CLOSEST_PAIR ** 2;
    };
    if (!support.some(crowds) && support.push(candidate) === SUPPORT_NODES) {
      limit = candidate.squaredDistance * (1 + 1e-6);
    }
  }
  return support;
}
