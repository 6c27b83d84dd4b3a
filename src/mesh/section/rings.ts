// How far along each ray of a territory its rings lie. Two rays and two rings bound a convex
// quadrilateral whenever the distances increase, so no cell can come out tangled.

import { findRoot } from '../../math/roots.js';
import type { Band } from './layout.js';
import { cross, inner, lengthOf, minus, times, type Vec2 } from './plane.js';
import type { Site } from './sites.js';

/** The thickness of a fibre's outermost ring, over the mean thickness of its rings. */
const SURFACE_GRADING = 0.35;

/** The most of the gap to the border that a fibre's polygon may take up. */
const GAP_SHARE = 0.8;

/** For each ring from the centre out, its distance along each ray. The last ring is the border. */
export function ringsOf(site: Site, rays: Vec2[], bands: Band[]): number[][] {
  const border = rays.map(lengthOf);
  const rings =
    site.shells.length === 0
      ? steps(bands[0].rings).map((share) => border.map((distance) => share * distance))
      : fibreRings(site, equalAreaPolygon(site.radius, rays), border, bands);
  rings[0] = kiteRing(rays, rings[0], rings[1]);
  return rings;
}

function fibreRings(site: Site, surface: number[], border: number[], bands: Band[]): number[][] {
  const interfaces = site.shells.map(({ reach }) => surface.map((distance) => reach * distance));
  const limits = [...interfaces, border];
  const [core, ...outerBands] = bands;
  const coreRings = steps(core.rings).map((share) => {
    const depth = (1 - share) * (SURFACE_GRADING + (1 - SURFACE_GRADING) * (1 - share));
    return limits[0].map((distance) => (1 - depth) * distance);
  });
  const outerRings = outerBands.flatMap((band, inside) =>
    steps(band.rings).map((share) =>
      limits[inside].map((from, ray) => from * (limits[inside + 1][ray] / from) ** share),
    ),
  );
  return [...coreRings, ...outerRings];
}

function steps(count: number): number[] {
  return Array.from({ length: count }, (_, step) => (step + 1) / count);
}

/** A polygon of the circle's exact area: each corner moves out by what its two chords cut off. */
function equalAreaPolygon(radius: number, rays: Vec2[]): number[] {
  const next = (ray: number) => (ray + 1) % rays.length;
  const angles = rays.map((ray, at) =>
    Math.atan2(cross(ray, rays[next(at)]), inner(ray, rays[next(at)])),
  );
  const sines = angles.map(Math.sin);
  const wanted = angles.map((angle, at) => (angle ** 2 + (angles.at(at - 1) ?? 0) ** 2) / 24);
  const room = rays.map((ray) => GAP_SHARE * (lengthOf(ray) / radius - 1));
  const cornersAt = (strength: number) =>
    room.map((most, at) => 1 + most * Math.tanh((strength * wanted[at]) / most));
  const excessArea = (strength: number) => {
    const corners = cornersAt(strength);
    const wedges = sines.map((sine, at) => (corners[at] * corners[next(at)] * sine) / 2);
    return wedges.reduce((sum, wedge) => sum + wedge) - Math.PI;
  };
  return cornersAt(findRoot(excessArea, 0, 100)).map((corner) => radius * corner);
}

/** The innermost ring closes with kites. Their tips, on the odd rays, move out to stay convex. */
function kiteRing(rays: Vec2[], ring: number[], nextRing: number[]): number[] {
  const along = (ray: number, distance: number) => times(distance / lengthOf(rays[ray]), rays[ray]);
  return ring.map((distance, ray) => {
    if (ray % 2 === 0) {
      return distance;
    }
    const following = (ray + 1) % rays.length;
    const before = along(ray - 1, ring[ray - 1]);
    const after = along(following, ring[following]);
    const direction = along(ray, 1);
    const chord = cross(before, after) / cross(direction, minus(after, before));
    const halfWidth = Math.min(cross(before, direction), cross(direction, after));
    return chord + Math.min(0.5 * halfWidth, 0.4 * (nextRing[ray] - chord));
  });
}
