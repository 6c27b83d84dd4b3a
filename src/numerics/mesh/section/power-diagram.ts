// The periodic power diagram (Laguerre tessellation) of the fibres. Each power cell is convex and
// holds its fibre whole, so the gap between two fibres, however thin, is split along its middle.
// An edge of the diagram is called a border, and a vertex a corner.

import { InputError } from '#errors';
import type { Cell, Particle } from '#numerics/geometry/cell';
import { coatingPhase, particlePhase } from '#numerics/materials/material';
import {
  cross,
  inner,
  lengthOf,
  lerp,
  minus,
  nearestImage,
  periodsIn,
  plus,
  times,
  type Vec2,
} from './plane.js';

/** The generator of a power cell: a fibre, or a point of the matrix with radius 0 and no shells. */
export interface Site {
  centre: Vec2;
  /** Of the outermost shell. */
  radius: number;
  /** From the inside out, each with its outer radius over `radius`. */
  shells: { phase: number; radiusRatio: number }[];
}

interface PowerCell {
  site: Site;
  /** Counter-clockwise, as offsets from the site's centre. */
  corners: Vec2[];
  /** The distance from the centre to the nearest side. */
  inradius: number;
}

/** A border as one of its two sites sees it: its ends are offsets from that site's centre. */
export interface BorderView {
  from: Vec2;
  to: Vec2;
  /** Of the site's fibre; 0 for a site in the matrix. */
  radius: number;
}

/** One side of a power cell, on the way round it counter-clockwise. */
export interface Side extends BorderView {
  /** The number of the corner at `from`. */
  corner: number;
  border: number;
  /** The side runs against the border's own direction. */
  reversed: boolean;
}

/** The power cells, joined at shared corners and borders. */
export interface PowerDiagram {
  cornerCount: number;
  /** The two views of each border, both in the border's own direction. */
  borders: BorderView[][];
  powerCells: { site: Site; sides: Side[] }[];
  /** For each border: it bends where a short one next to it was collapsed. */
  shifts: EndShifts[];
}

/** How far the start and the end of a border have moved. */
type EndShifts = readonly [Vec2, Vec2];

type JoinedCells = Omit<PowerDiagram, 'shifts'>;

interface WeldedCorner {
  corner: number;
  /** Which image of the corner this is. */
  periods: Vec2;
  offset: Vec2;
}

/** Fibres whose overlap is below this share of their radii touch, but for rounding in a file. */
const OVERLAP_TOLERANCE = 1e-6;

/** The farthest that a corner may lie, in inradii. Rays to it would graze the cell's sides. */
const MAX_ELONGATION = 3.3;

/** Fibres that touch are parted by a film of matrix of this share of their radius. */
const FILM = 1e-6;

/** The longest border that is collapsed, over the room around its corners. */
const SHORT_BORDER = 0.25;

const NEIGHBOURING_PERIODS = [-1, 0, 1];

export function powerDiagramOf(cell: Cell, size: Vec2): PowerDiagram {
  const sites = cell.particles.map((particle, index) => fibreSite(particle, index, size));
  refuseOverlaps(sites, size);
  if (sites.length === 0) {
    sites.push(matrixSite([size[0] / 2, size[1] / 2]));
  }
  return collapseShortBorders(joinCells(powerCellsOf(sites, size), size));
}

function matrixSite(centre: Vec2): Site {
  return { centre, radius: 0, shells: [] };
}

function fibreSite(particle: Particle, index: number, size: Vec2): Site {
  if (particle.shape !== 'fibre') {
    throw new InputError(
      `particles[${index}] is a ${particle.shape}, but a section holds fibres only`,
    );
  }
  const { center, family = 0, coatingRatio = 0 } = particle;
  const shells = [{ phase: particlePhase(family), radiusRatio: 1 / (1 + coatingRatio) }];
  if (coatingRatio > 0) {
    shells.push({ phase: coatingPhase(family), radiusRatio: 1 });
  }
  const wrapped = (axis: number) =>
    center[axis + 1] - size[axis] * Math.floor(center[axis + 1] / size[axis]);
  return { centre: [wrapped(0), wrapped(1)], radius: particle.radius * (1 + coatingRatio), shells };
}

function refuseOverlaps(sites: Site[], size: Vec2): void {
  for (const [index, { centre, radius }] of sites.entries()) {
    if (2 * radius * (1 - OVERLAP_TOLERANCE) > Math.min(...size)) {
      throw new InputError(`particles[${index}] is wider than the cell and overlaps itself`);
    }
    for (let other = 0; other < index; other++) {
      const distance = lengthOf(nearestImage(minus(sites[other].centre, centre), size));
      const contact = radius + sites[other].radius;
      if (distance < contact * (1 - OVERLAP_TOLERANCE)) {
        const depth = (contact - distance).toPrecision(3);
        throw new InputError(`particles[${other}] and particles[${index}] overlap by ${depth}`);
      }
    }
  }
}

/** The cells of the fibres, and of sites added where the matrix is wide and empty. */
function powerCellsOf(fibres: Site[], size: Vec2): PowerCell[] {
  const sites = [...fibres];
  for (;;) {
    const powerCells = sites.map((site) => powerCellOf(site, sites, size));
    for (const powerCell of powerCells) {
      addMatrixSites(powerCell, sites, size);
    }
    if (sites.length === powerCells.length) {
      return powerCells;
    }
  }
}

/** Clips a box by the half-plane of each image of every other site. */
function powerCellOf(site: Site, sites: Site[], size: Vec2): PowerCell {
  // The site's own images leave it the box around it.
  const [y, z] = [size[0] / 2, size[1] / 2];
  let corners: Vec2[] = [
    [-y, -z],
    [y, -z],
    [y, z],
    [-y, z],
  ];
  let inradius = Math.min(y, z);
  let farthest = lengthOf([y, z]);
  for (const other of sites.filter((other) => other !== site)) {
    const nearest = nearestImage(minus(other.centre, site.centre), size);
    if (borderDistance(site, other, lengthOf(nearest)) > farthest) {
      continue;
    }
    for (const offset of imagesAround(nearest, size)) {
      const distance = lengthOf(offset);
      const toBorder = borderDistance(site, other, distance);
      corners = clip(corners, offset, toBorder * distance);
      inradius = Math.min(inradius, toBorder);
    }
    farthest = Math.max(...corners.map(lengthOf));
  }
  return { site, corners, inradius };
}

function imagesAround(offset: Vec2, size: Vec2): Vec2[] {
  return NEIGHBOURING_PERIODS.flatMap((alongY) =>
    NEIGHBOURING_PERIODS.map((alongZ) => plus(offset, [alongY * size[0], alongZ * size[1]])),
  );
}

/** From the centre of `site` to its border with `other`, whose centre is `distance` away. */
function borderDistance(site: Site, other: Site, distance: number): number {
  return (distance ** 2 + site.radius ** 2 - other.radius ** 2) / (2 * distance);
}

/** Sutherland-Hodgman clipping: the part of a convex polygon where normal · x ≤ limit. */
function clip(corners: Vec2[], normal: Vec2, limit: number): Vec2[] {
  const kept: Vec2[] = [];
  for (const [index, from] of corners.entries()) {
    const to = corners[(index + 1) % corners.length];
    const fromBeyond = inner(normal, from) - limit;
    const toBeyond = inner(normal, to) - limit;
    if (fromBeyond <= 0) {
      kept.push(from);
    }
    if (Math.sign(fromBeyond) * Math.sign(toBeyond) < 0) {
      kept.push(lerp(from, to, fromBeyond / (fromBeyond - toBeyond)));
    }
  }
  return kept;
}

/** Adds sites at a cell's far corners. Each gets at least that cell's inradius, so this ends. */
function addMatrixSites({ site, corners, inradius }: PowerCell, sites: Site[], size: Vec2): void {
  for (const corner of corners.filter((at) => lengthOf(at) > MAX_ELONGATION * inradius)) {
    const added = matrixSite(plus(site.centre, corner));
    const hasRoom = sites.every((other) => {
      const distance = lengthOf(nearestImage(minus(other.centre, added.centre), size));
      return distance > 0 && borderDistance(added, other, distance) >= inradius;
    });
    if (hasRoom) {
      sites.push(added);
    }
  }
}

/** Joins the cells, each of which was clipped alone, by welding the corners that coincide. */
function joinCells(powerCells: PowerCell[], size: Vec2): JoinedCells {
  const tolerance = weldingTolerance(powerCells);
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

  const joined = powerCells.map((powerCell) => {
    const site = { ...powerCell.site, radius: fittingRadius(powerCell) };
    const welded = powerCell.corners.map((offset) => weld(site, offset));
    const sides = welded.flatMap((start, index) => {
      const end = welded[(index + 1) % welded.length];
      const hasLength = keyOf(start, end) !== keyOf(start, start);
      return hasLength ? [sideBetween(start, end, site.radius)] : [];
    });
    return { site, sides };
  });
  if (borders.some((views) => views.length !== 2)) {
    throw new Error('the power cells of the fibres do not join into a periodic section');
  }
  return { cornerCount: corners.length, borders, powerCells: joined };
}

function keyOf(start: WeldedCorner, end: WeldedCorner): string {
  return `${start.corner} ${end.corner} ${minus(end.periods, start.periods)}`;
}

/** The fibre's radius, reduced to leave the film where it touches its border. */
function fittingRadius({ site, inradius }: PowerCell): number {
  return Math.min(site.radius, inradius * (1 - FILM));
}

/**
 * Corners nearer than this become one, as where four cells of a lattice meet. It is too small to
 * move a border into a fibre, and far from the length of any side, so that all cells agree on which
 * corners merge.
 */
function weldingTolerance(powerCells: PowerCell[]): number {
  const sideLengths = powerCells.flatMap(({ corners }) =>
    corners.map((corner, index) => lengthOf(minus(corner, corners[(index + 1) % corners.length]))),
  );
  let tolerance = Infinity;
  for (const powerCell of powerCells) {
    const gap = powerCell.inradius - fittingRadius(powerCell);
    tolerance = Math.min(tolerance, 0.1 * gap, 1e-3 * powerCell.inradius);
  }
  while (sideLengths.some((length) => length > tolerance / 4 && length < 4 * tolerance)) {
    tolerance /= 2;
  }
  return tolerance;
}

/**
 * Where four cells nearly meet, two of them share a very short border. The rays to it would bound
 * needles, in which FVDAM's local stresses mean nothing. So its two corners become one at its
 * middle, and the borders around bend to follow.
 */
function collapseShortBorders({ cornerCount, borders, powerCells }: JoinedCells): PowerDiagram {
  const endCorners: [number, number][] = [];
  for (const { sides } of powerCells) {
    for (const [index, { border, corner, reversed }] of sides.entries()) {
      const next = sides[(index + 1) % sides.length].corner;
      endCorners[border] = reversed ? [next, corner] : [corner, next];
    }
  }
  const rooms = Array.from({ length: cornerCount }, (): { border: number; room: number }[] => []);
  for (const [border, views] of borders.entries()) {
    for (const end of [0, 1]) {
      rooms[endCorners[border][end]].push({ border, room: roomAt(views, end) });
    }
  }

  // The borders around a collapsed one are longer, and so stay: no corner moves twice.
  const moves = rooms.map((): Vec2 => [0, 0]);
  const mergedInto = rooms.map((_, corner) => corner);
  const kept: number[] = [];
  for (const [border, [{ from, to }]] of borders.entries()) {
    const [start, end] = endCorners[border];
    const span = minus(to, from);
    const around = [...rooms[start], ...rooms[end]].filter((other) => other.border !== border);
    if (start !== end && around.every(({ room }) => lengthOf(span) < SHORT_BORDER * room)) {
      moves[start] = times(0.5, span);
      moves[end] = times(-0.5, span);
      mergedInto[end] = start;
    } else {
      kept.push(border);
    }
  }

  const cornerNumbers = numbered(mergedInto);
  const borderNumbers = numbered(kept);
  const renumber = (side: Side): Side[] => {
    const border = borderNumbers.get(side.border);
    const corner = cornerNumbers.get(mergedInto[side.corner]) as number;
    return border === undefined ? [] : [{ ...side, border, corner }];
  };
  return {
    cornerCount: cornerNumbers.size,
    borders: kept.map((border) => borders[border]),
    powerCells: powerCells.map(({ site, sides }) => ({ site, sides: sides.flatMap(renumber) })),
    shifts: kept.map((border) => [moves[endCorners[border][0]], moves[endCorners[border][1]]]),
  };
}

/** How far a border has moved at a share of its length. In a thin gap it hardly does. */
export function bendAt(views: BorderView[], shifts: EndShifts, share: number): Vec2 {
  const fading = (end: number) => Math.min(1, gapAt(views, share) / gapAt(views, end));
  return plus(times((1 - share) * fading(0), shifts[0]), times(share * fading(1), shifts[1]));
}

/** The least of a border's length, its distance from the two centres, and the gap at one end. */
function roomAt(views: BorderView[], end: number): number {
  const length = lengthOf(minus(views[0].to, views[0].from));
  const distances = views.map(({ from, to }) => Math.abs(cross(from, to)) / length);
  return Math.min(length, ...distances, gapAt(views, end));
}

function gapAt(views: BorderView[], share: number): number {
  const gaps = views.map(({ from, to, radius }) => lengthOf(lerp(from, to, share)) - radius);
  return Math.min(...gaps);
}

/** Numbers the distinct items from 0. */
function numbered(items: number[]): Map<number, number> {
  return new Map([...new Set(items)].map((item, number) => [item, number]));
}
