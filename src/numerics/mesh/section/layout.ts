// How many rays and rings each power cell gets, and where the rays meet its borders. Counting is
// cheap, so it is apart from building.

import type { Cell } from '#numerics/geometry/cell';
import { MATRIX_PHASE } from '#numerics/materials/material';
import { sum, sumOf } from '#numerics/math/scalars';
import { cross, inner, lengthOf, lerp, minus, type Vec2 } from './plane.js';
import {
  type BorderView,
  type PowerDiagram,
  powerDiagramOf,
  type Side,
  type Site,
} from './power-diagram.js';

/** The power diagram with its borders' spacings: what all sections of one cell have in common. */
export interface Tessellation extends PowerDiagram {
  size: Vec2;
  spacings: Spacing[];
}

export interface RayLayout {
  /** How many segments each border is cut into; always even. */
  segments: number[];
  /** For each power cell, from the centre out. */
  bands: Band[][];
}

/** The rings of one phase in a power cell. */
export interface Band {
  phase: number;
  rings: number;
}

/**
 * Where the nodes lie along a border: at even angles as its sites see them, and closer in thin
 * gaps. It is a table of the cumulative weighted angle at rising shares of the border's length.
 */
interface Spacing {
  shares: number[];
  angles: number[];
}

/** The widest angle between rays, in radians, at which a polygon still looks like its circle. */
export const COARSEST_ANGLE = 0.6;

/** A band has depth / angle rings. These are the depths of a core, and of a cell with no fibre. */
const CORE_DEPTH = 0.5;
const NO_FIBRE_DEPTH = 0.7;

/** The matrix has this depth plus log(border distance / radius), which is tiny when dense. */
const MATRIX_DEPTH = 0.25;

/** With one ring on each side, FVDAM's subcells between two voids would turn freely. */
const FEWEST_RINGS = 2;

/** Across a gap g the fields change within an angle of √(g/r). This weighs that scale. */
const GAP_WEIGHT = 0.3;

/** Gaps below this share of the radius attract no more nodes. */
const THINNEST_GAP = 1e-5;

/** The largest step of a spacing's table, in radians. */
const TABLE_STEP = 0.01;

export function tessellate(cell: Cell): Tessellation {
  const size: Vec2 = [cell.size[1], cell.size[2]];
  const diagram = powerDiagramOf(cell, size);
  return { ...diagram, size, spacings: diagram.borders.map(spacingOf) };
}

/** The layout whose rays are about `angle` radians apart. */
export function layoutAt(tessellation: Tessellation, angle: number): RayLayout {
  return {
    segments: tessellation.spacings.map((spacing) => 2 * countIn(totalAngle(spacing), 2 * angle)),
    bands: tessellation.powerCells.map(({ site, sides }) => bandsOf(site, sides, angle)),
  };
}

/** The layout nearest to `quads` quadrilaterals, or the coarsest if that has more. */
export function layoutWith(tessellation: Tessellation, quads: number): RayLayout {
  const quadsAt = (angle: number) => quadsIn(tessellation, layoutAt(tessellation, angle));
  let [fine, coarse] = [0.1 / Math.sqrt(quads), COARSEST_ANGLE];
  for (let step = 0; step < 24; step++) {
    const middle = Math.sqrt(fine * coarse);
    [fine, coarse] = quadsAt(middle) > quads ? [middle, coarse] : [fine, middle];
  }
  const coarseIsNearer = Math.abs(quadsAt(coarse) - quads) <= Math.abs(quadsAt(fine) - quads);
  return layoutAt(tessellation, coarseIsNearer ? coarse : fine);
}

/** Every count times a whole factor. Such a family converges smoothly, as extrapolation needs. */
export function refineLayout({ segments, bands }: RayLayout, factor: number): RayLayout {
  return {
    segments: segments.map((count) => factor * count),
    bands: bands.map((list) => list.map(({ phase, rings }) => ({ phase, rings: factor * rings }))),
  };
}

export function quadsIn(tessellation: Tessellation, layout: RayLayout): number {
  let quads = 0;
  for (const [index, { sides }] of tessellation.powerCells.entries()) {
    const rays = sumOf(sides, ({ border }) => layout.segments[border]);
    const rings = sumOf(layout.bands[index], (band) => band.rings);
    // The innermost ring has one kite for every two rays.
    quads += rays * rings - rays / 2;
  }
  return quads;
}

function bandsOf({ radius, shells }: Site, sides: Side[], angle: number): Band[] {
  const ringsIn = (depth: number) => Math.max(FEWEST_RINGS, countIn(depth, angle));
  if (shells.length === 0) {
    return [{ phase: MATRIX_PHASE, rings: ringsIn(NO_FIBRE_DEPTH) }];
  }
  const [core, ...coatings] = shells;
  return [
    { phase: core.phase, rings: ringsIn(CORE_DEPTH) },
    ...coatings.map(({ phase, radiusRatio }, inside) => ({
      phase,
      rings: ringsIn(Math.log(radiusRatio / shells[inside].radiusRatio)),
    })),
    { phase: MATRIX_PHASE, rings: ringsIn(MATRIX_DEPTH + Math.log(meanDistance(sides) / radius)) },
  ];
}

function meanDistance(sides: Side[]): number {
  const distances = sides.flatMap(({ from, to }) => [from, lerp(from, to, 0.5)].map(lengthOf));
  return sum(distances) / distances.length;
}

/** Single precision keeps equal borders of a lattice from rounding apart. */
function countIn(extent: number, step: number): number {
  return Math.max(1, Math.round(Math.fround(extent) / step));
}

/** Integrates the density of nodes along a border by the adaptive midpoint rule. */
function spacingOf(views: BorderView[]): Spacing {
  const spacing = { shares: [0], angles: [0] };
  const density = (share: number) =>
    Math.max(densityAt(views[0], share), densityAt(views[1], share));
  const tabulate = (from: number, to: number, depth: number) => {
    const middle = (from + to) / 2;
    const angle = density(middle) * (to - from);
    if (angle > TABLE_STEP || depth < 2) {
      tabulate(from, middle, depth + 1);
      tabulate(middle, to, depth + 1);
    } else {
      spacing.angles.push(totalAngle(spacing) + angle);
      spacing.shares.push(to);
    }
  };
  tabulate(0, 1, 0);
  return spacing;
}

/** The weighted angle per share of the border's length. */
function densityAt({ from, to, radius }: BorderView, share: number): number {
  const ray = lerp(from, to, share);
  const squaredLength = inner(ray, ray);
  const turning = Math.abs(cross(ray, minus(to, from))) / squaredLength;
  if (radius === 0) {
    return turning;
  }
  const gap = Math.sqrt(squaredLength) / radius - 1 + THINNEST_GAP;
  return turning * Math.sqrt(1 + GAP_WEIGHT ** 2 / gap);
}

function totalAngle({ angles }: Spacing): number {
  return angles[angles.length - 1];
}

/** The shares of the border's length, from 0 to 1, that cut it into `segments` equal angles. */
export function divideBorder(spacing: Spacing, segments: number): number[] {
  const { shares, angles } = spacing;
  const cuts = [0];
  let row = 1;
  for (let cut = 1; cut < segments; cut++) {
    const angle = (totalAngle(spacing) * cut) / segments;
    while (angles[row] < angle) {
      row++;
    }
    const within = (angle - angles[row - 1]) / (angles[row] - angles[row - 1]);
    cuts.push(shares[row - 1] + within * (shares[row] - shares[row - 1]));
  }
  return [...cuts, 1];
}
