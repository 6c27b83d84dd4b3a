// Joins the territories, each of which was clipped alone, into one periodic map.

import { lengthOf, minus, nearestImage, periodsIn, plus, type Vec2 } from './plane.js';
import type { Site } from './sites.js';
import type { Territory } from './territories.js';

/** A border as one of its two sites sees it: its ends are offsets from that site's centre. */
export interface BorderView {
  from: Vec2;
  to: Vec2;
  /** Of the site's fibre; 0 for a bare site. */
  radius: number;
}

/** One side of a territory, on the way round it counter-clockwise. */
export interface Side extends BorderView {
  /** The number of the corner at `from`. */
  corner: number;
  border: number;
  /** The side runs against the border's own direction. */
  reversed: boolean;
}

export interface TerritoryMap {
  cornerCount: number;
  /** The two views of each border, both in the border's own direction. */
  borders: BorderView[][];
  territories: { site: Site; sides: Side[] }[];
}

/** Fibres that touch are parted by a film of matrix of this share of their radius. */
const FILM = 1e-6;

export function mapOf(territories: Territory[], size: Vec2): TerritoryMap {
  const tolerance = weldingTolerance(territories);
  const corners: Vec2[] = [];
  const borders: BorderView[][] = [];
  const borderByEnds = new Map<string, number>();

  const weld = (site: Site, offset: Vec2): WeldedCorner => {
    const place = plus(site.centre, offset);
    const missBy = (corner: Vec2) => nearestImage(minus(corner, place), size);
    const known = corners.findIndex((corner) => lengthOf(missBy(corner)) < tolerance);
    const corner = known >= 0 ? known : corners.push(place) - 1;
    const periods = periodsIn(minus(place, corners[corner]), size);
    return { corner, periods, offset: plus(offset, missBy(corners[corner])) };
  };

  const sideBetween = (start: WeldedCorner, end: WeldedCorner, radius: number): Side => {
    const view = { from: start.offset, to: end.offset, radius };
    const known = borderByEnds.get(keyOf(end, start));
    if (known !== undefined) {
      borders[known].push({ from: view.to, to: view.from, radius });
      return { ...view, corner: start.corner, border: known, reversed: true };
    }
    const border = borders.push([view]) - 1;
    borderByEnds.set(keyOf(start, end), border);
    return { ...view, corner: start.corner, border, reversed: false };
  };

  const mapped = territories.map((territory) => {
    const site = { ...territory.site, radius: fittingRadius(territory) };
    const welded = territory.corners.map((offset) => weld(site, offset));
    const sides = welded.flatMap((start, index) => {
      const end = welded[(index + 1) % welded.length];
      const hasLength = keyOf(start, end) !== keyOf(start, start);
      return hasLength ? [sideBetween(start, end, site.radius)] : [];
    });
    return { site, sides };
  });
  if (borders.some((views) => views.length !== 2)) {
    throw new Error('the territories of the fibres do not join into a periodic section');
  }
  return { cornerCount: corners.length, borders, territories: mapped };
}

interface WeldedCorner {
  corner: number;
  /** Which image of the corner this is. */
  periods: Vec2;
  offset: Vec2;
}

function keyOf(start: WeldedCorner, end: WeldedCorner): string {
  return `${start.corner} ${end.corner} ${minus(end.periods, start.periods)}`;
}

function fittingRadius({ site, inradius }: Territory): number {
  return Math.min(site.radius, inradius * (1 - FILM));
}

/**
 * Corners nearer than this become one, as where four territories of a lattice meet. It is too
 * small to move a border into a fibre, and far from the length of any side, so that all
 * territories agree on which corners merge.
 */
function weldingTolerance(territories: Territory[]): number {
  const sideLengths = territories.flatMap(({ corners }) =>
    corners.map((corner, index) => lengthOf(minus(corner, corners[(index + 1) % corners.length]))),
  );
  let tolerance = Infinity;
  for (const territory of territories) {
    const gap = territory.inradius - fittingRadius(territory);
    tolerance = Math.min(tolerance, 0.1 * gap, 1e-3 * territory.inradius);
  }
  while (sideLengths.some((length) => length > tolerance / 4 && length < 4 * tolerance)) {
    tolerance /= 2;
  }
  return tolerance;
}
