// The periodic power diagram of the sites. Each site's territory is convex and holds its fibre
// whole, so the gap between two fibres, however thin, is split along its middle.

import { between, inner, lengthOf, minus, nearestImage, plus, type Vec2 } from './plane.js';
import { bareSite, type Site } from './sites.js';

export interface Territory {
  site: Site;
  /** Counter-clockwise, as offsets from the site's centre. */
  corners: Vec2[];
  /** The distance from the centre to the nearest side. */
  inradius: number;
}

/** The farthest that a corner may lie, in inradii. Rays to it would graze the territory's sides. */
const MAX_ELONGATION = 3.3;

const NEIGHBOURING_PERIODS = [-1, 0, 1];

/** The territories of the sites, and of bare sites added where the matrix is wide and empty. */
export function territoriesOf(fibres: Site[], size: Vec2): Territory[] {
  const sites = [...fibres];
  for (;;) {
    const territories = sites.map((site) => territoryOf(site, sites, size));
    for (const territory of territories) {
      addBareSites(territory, sites, size);
    }
    if (sites.length === territories.length) {
      return territories;
    }
  }
}

function territoryOf(site: Site, sites: Site[], size: Vec2): Territory {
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

/** The part of a convex polygon where normal · x ≤ limit. */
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
      kept.push(between(from, to, fromBeyond / (fromBeyond - toBeyond)));
    }
  }
  return kept;
}

/** A new site gets at least the room of the one that it relieves, so the adding comes to an end. */
function addBareSites({ site, corners, inradius }: Territory, sites: Site[], size: Vec2): void {
  for (const corner of corners.filter((at) => lengthOf(at) > MAX_ELONGATION * inradius)) {
    const added = bareSite(plus(site.centre, corner));
    const hasRoom = sites.every((other) => {
      const distance = lengthOf(nearestImage(minus(other.centre, added.centre), size));
      return distance > 0 && borderDistance(added, other, distance) >= inradius;
    });
    if (hasRoom) {
      sites.push(added);
    }
  }
}
