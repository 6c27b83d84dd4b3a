// How many rays and rings each territory gets. Counting is cheap, so it is apart from building.

import type { Cell } from '../../geometry/cell.js';
import { MATRIX_PHASE } from '../../materials/material.js';
import { mapOf, type Side } from './borders.js';
import { between, lengthOf, type Vec2 } from './plane.js';
import { type BentMap, closeShortBorders } from './short-borders.js';
import { type Site, sitesOf } from './sites.js';
import { type Spacing, spacingOf, totalAngle } from './spacing.js';
import { territoriesOf } from './territories.js';

/** All about a cell's section that does not depend on how fine it is. */
export interface Outline extends BentMap {
  size: Vec2;
  spacings: Spacing[];
}

/** The rings of one phase in a territory. */
export interface Band {
  phase: number;
  rings: number;
}

export interface Layout {
  /** For each border; always even. */
  segments: number[];
  /** For each territory, from the centre out. */
  bands: Band[][];
}

/** The widest angle between rays, in radians, at which a polygon still looks like its circle. */
export const COARSEST_ANGLE = 0.6;

/** Rings for each radian's worth of rays: inside a fibre, and in a bare territory. */
const CORE_DEPTH = 0.5;
const BARE_DEPTH = 0.7;

/** The same for the matrix, beyond the logarithm of its extent, which a dense packing lacks. */
const MATRIX_DEPTH = 0.25;

/** With one ring on each side, FVDAM's subcells between two voids would turn freely. */
const FEWEST_RINGS = 2;

export function outlineOf(cell: Cell): Outline {
  const size: Vec2 = [cell.size[1], cell.size[2]];
  const map = closeShortBorders(mapOf(territoriesOf(sitesOf(cell), size), size));
  return { ...map, size, spacings: map.borders.map(spacingOf) };
}

/** The layout whose rays are about `angle` radians apart. */
export function layoutAt(outline: Outline, angle: number): Layout {
  return {
    segments: outline.spacings.map((spacing) => 2 * countIn(totalAngle(spacing), 2 * angle)),
    bands: outline.territories.map(({ site, sides }) => bandsOf(site, sides, angle)),
  };
}

/** The layout nearest to `quads` quadrilaterals, or the coarsest if that has more. */
export function layoutWith(outline: Outline, quads: number): Layout {
  const quadsAt = (angle: number) => quadsIn(outline, layoutAt(outline, angle));
  let [fine, coarse] = [0.1 / Math.sqrt(quads), COARSEST_ANGLE];
  for (let step = 0; step < 24; step++) {
    const middle = Math.sqrt(fine * coarse);
    [fine, coarse] = quadsAt(middle) > quads ? [middle, coarse] : [fine, middle];
  }
  const coarseIsNearer = Math.abs(quadsAt(coarse) - quads) <= Math.abs(quadsAt(fine) - quads);
  return layoutAt(outline, coarseIsNearer ? coarse : fine);
}

/** Every count times a whole factor. Such a family converges smoothly, as extrapolation needs. */
export function refine({ segments, bands }: Layout, factor: number): Layout {
  return {
    segments: segments.map((count) => factor * count),
    bands: bands.map((list) => list.map(({ phase, rings }) => ({ phase, rings: factor * rings }))),
  };
}

export function quadsIn(outline: Outline, layout: Layout): number {
  let quads = 0;
  for (const [index, { sides }] of outline.territories.entries()) {
    const rays = sides.reduce((sum, { border }) => sum + layout.segments[border], 0);
    const rings = layout.bands[index].reduce((sum, band) => sum + band.rings, 0);
    // The innermost ring has one kite for every two rays.
    quads += rays * rings - rays / 2;
  }
  return quads;
}

function bandsOf({ radius, shells }: Site, sides: Side[], angle: number): Band[] {
  const ringsIn = (depth: number) => Math.max(FEWEST_RINGS, countIn(depth, angle));
  if (shells.length === 0) {
    return [{ phase: MATRIX_PHASE, rings: ringsIn(BARE_DEPTH) }];
  }
  const [core, ...coatings] = shells;
  return [
    { phase: core.phase, rings: ringsIn(CORE_DEPTH) },
    ...coatings.map(({ phase, reach }, inside) => ({
      phase,
      rings: ringsIn(Math.log(reach / shells[inside].reach)),
    })),
    { phase: MATRIX_PHASE, rings: ringsIn(MATRIX_DEPTH + Math.log(meanDistance(sides) / radius)) },
  ];
}

function meanDistance(sides: Side[]): number {
  const distances = sides.flatMap(({ from, to }) => [from, between(from, to, 0.5)].map(lengthOf));
  return distances.reduce((sum, distance) => sum + distance) / distances.length;
}

/** Single precision keeps equal borders of a lattice from rounding apart. */
function countIn(extent: number, step: number): number {
  return Math.max(1, Math.round(Math.fround(extent) / step));
}
