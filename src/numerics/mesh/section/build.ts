// Meshes each power cell as an O-grid: rays from its site and rings around it. Two rays and two
// rings bound a convex quadrilateral whenever the distances increase, so none can come out tangled.

import { findRoot } from '#numerics/math/roots';
import { sum } from '#numerics/math/scalars';
import { type Band, divideBorder, type RayLayout, type Tessellation } from './layout.js';
import { cross, inner, lengthOf, lerp, minus, periodsIn, plus, times, type Vec2 } from './plane.js';
import { bendAt, type Side, type Site } from './power-diagram.js';
import type { Section } from './section.js';

/** A ray from a site's centre to a node of its border. */
interface Ray {
  offset: Vec2;
  master: number;
}

/** The thickness of a fibre's outermost ring, over the mean thickness of its rings. */
const SURFACE_GRADING = 0.35;
/** The most of the gap to the border that a fibre's polygon may take up. */
const GAP_SHARE = 0.8;

/** Neighbouring power cells share the nodes of their border. */
export function buildSection(tessellation: Tessellation, layout: RayLayout): Section {
  const { size, spacings, cornerCount, powerCells } = tessellation;
  const cuts = spacings.map((spacing, border) => divideBorder(spacing, layout.segments[border]));
  // Periodic numbers go to the corners, then to the nodes within each border, then to the rest.
  const firstMasters = [cornerCount];
  for (const [border, segments] of layout.segments.entries()) {
    firstMasters.push(firstMasters[border] + segments - 1);
  }
  const nodes = new NodeList(size, firstMasters[cuts.length]);
  const quads: number[] = [];
  const phases: number[] = [];
  for (const [index, { site, sides }] of powerCells.entries()) {
    const rays = sides.flatMap((side) =>
      raysTo(tessellation, side, cuts[side.border], firstMasters[side.border]),
    );
    const offsets = rays.map(({ offset }) => offset);
    const directions = offsets.map((offset) => times(1 / lengthOf(offset), offset));
    const centre = nodes.addInner(site.centre);
    const nodeOnRay = (distance: number, ray: number) =>
      nodes.addInner(plus(site.centre, times(distance, directions[ray])));
    const innerRings = ringsOf(site, offsets, layout.bands[index]).slice(0, -1);
    const rings = innerRings.map((ring) => ring.map(nodeOnRay));
    rings.push(rays.map(({ offset, master }) => nodes.onBorder(plus(site.centre, offset), master)));
    for (const { corners, phase } of quadsAround(centre, rings, layout.bands[index])) {
      quads.push(...corners);
      phases.push(phase);
    }
  }
  return {
    size,
    coordinates: Float64Array.from(nodes.coordinates),
    masters: Int32Array.from(nodes.masters),
    masterCount: nodes.masterCount,
    quads: Int32Array.from(quads),
    phases: Int32Array.from(phases),
  };
}

/** The rays to a side's first corner and to the nodes within it. */
function raysTo(
  { borders, shifts }: Tessellation,
  side: Side,
  cuts: number[],
  firstMaster: number,
): Ray[] {
  const { border, corner, reversed } = side;
  const [from, to] = reversed ? [side.to, side.from] : [side.from, side.to];
  const offsetAt = (share: number) =>
    plus(lerp(from, to, share), bendAt(borders[border], shifts[border], share));
  const within = cuts
    .slice(1, -1)
    .map((share, cut) => ({ offset: offsetAt(share), master: firstMaster + cut }));
  return [
    { offset: offsetAt(reversed ? 1 : 0), master: corner },
    ...(reversed ? within.reverse() : within),
  ];
}

/** For each ring from the centre out, its distance along each ray. The last ring is the border. */
function ringsOf(site: Site, rays: Vec2[], bands: Band[]): number[][] {
  const border = rays.map(lengthOf);
  const rings =
    site.shells.length === 0
      ? steps(bands[0].rings).map((share) => border.map((distance) => share * distance))
      : fibreRings(site, equalAreaPolygon(site.radius, rays), border, bands);
  rings[0] = kiteRing(rays, rings[0], rings[1]);
  return rings;
}

/** The core's rings thin towards its surface. Those outside grow in geometric progression. */
function fibreRings(site: Site, surface: number[], border: number[], bands: Band[]): number[][] {
  const interfaces = site.shells.map(({ radiusRatio }) =>
    surface.map((distance) => radiusRatio * distance),
  );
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
    return sum(wedges) - Math.PI;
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

/** Kites at the centre, one for every two rays, then the quadrilaterals between the rings. */
function* quadsAround(centre: number, rings: number[][], bands: Band[]) {
  const phases = bands.flatMap((band) => new Array<number>(band.rings).fill(band.phase));
  const rayCount = rings[0].length;
  for (let ray = 0; ray < rayCount; ray += 2) {
    const corners = [centre, rings[0][ray], rings[0][ray + 1], rings[0][(ray + 2) % rayCount]];
    yield { corners, phase: phases[0] };
  }
  for (let ring = 1; ring < rings.length; ring++) {
    const [inside, outside] = [rings[ring - 1], rings[ring]];
    for (let ray = 0; ray < rayCount; ray++) {
      const next = (ray + 1) % rayCount;
      const corners = [inside[ray], outside[ray], outside[next], inside[next]];
      yield { corners, phase: phases[ring] };
    }
  }
}

class NodeList {
  readonly coordinates: number[] = [];
  readonly masters: number[] = [];
  private readonly images = new Map<number, { place: Vec2; node: number }[]>();

  /** The first `masterCount` periodic numbers are kept for the borders. */
  constructor(
    private readonly size: Vec2,
    public masterCount: number,
  ) {}

  addInner(place: Vec2): number {
    return this.add(place, this.masterCount++);
  }

  /** One node for each image of a border's node that the power cells use. */
  onBorder(place: Vec2, master: number): number {
    const images = this.images.get(master) ?? [];
    this.images.set(master, images);
    const isHere = (image: { place: Vec2 }) =>
      periodsIn(minus(image.place, place), this.size).every((periods) => periods === 0);
    const image = images.find(isHere) ?? { place, node: this.add(place, master) };
    images.push(image);
    return image.node;
  }

  private add(place: Vec2, master: number): number {
    this.coordinates.push(...place);
    return this.masters.push(master) - 1;
  }
}
