import type { Side } from './borders.js';
import type { Band, Layout, Outline } from './layout.js';
import { between, lengthOf, minus, periodsIn, plus, times, type Vec2 } from './plane.js';
import { ringsOf } from './rings.js';
import type { Section } from './section.js';
import { bendAt } from './short-borders.js';
import { divide } from './spacing.js';

/** A ray from a site's centre to a node of its border. */
interface Ray {
  offset: Vec2;
  master: number;
}

/** Fills each territory with rays and rings. Neighbours share the nodes of their border. */
export function buildSection(outline: Outline, layout: Layout): Section {
  const cuts = outline.spacings.map((spacing, border) => divide(spacing, layout.segments[border]));
  const firstMasters = [outline.cornerCount];
  for (const [border, segments] of layout.segments.entries()) {
    firstMasters.push(firstMasters[border] + segments - 1);
  }
  const nodes = new NodeList(outline.size, firstMasters[cuts.length]);
  const quads: number[] = [];
  const phases: number[] = [];
  for (const [index, { site, sides }] of outline.territories.entries()) {
    const rays = sides.flatMap((side) =>
      raysTo(outline, side, cuts[side.border], firstMasters[side.border]),
    );
    const offsets = rays.map(({ offset }) => offset);
    const directions = offsets.map((offset) => times(1 / lengthOf(offset), offset));
    const centre = nodes.addInner(site.centre);
    const rings = ringsOf(site, offsets, layout.bands[index])
      .slice(0, -1)
      .map((ring) =>
        ring.map((reach, ray) => nodes.addInner(plus(site.centre, times(reach, directions[ray])))),
      );
    rings.push(rays.map(({ offset, master }) => nodes.onBorder(plus(site.centre, offset), master)));
    for (const { corners, phase } of quadsAround(centre, rings, layout.bands[index])) {
      quads.push(...corners);
      phases.push(phase);
    }
  }
  return {
    size: outline.size,
    coordinates: Float64Array.from(nodes.coordinates),
    masters: Int32Array.from(nodes.masters),
    masterCount: nodes.masterCount,
    quads: Int32Array.from(quads),
    phases: Int32Array.from(phases),
  };
}

/** The rays to a side's first corner and to the nodes within it. */
function raysTo(outline: Outline, side: Side, cuts: number[], firstMaster: number): Ray[] {
  const { border, corner, reversed } = side;
  const [from, to] = reversed ? [side.to, side.from] : [side.from, side.to];
  const offsetAt = (share: number) =>
    plus(between(from, to, share), bendAt(outline.borders[border], outline.shifts[border], share));
  const within = cuts
    .slice(1, -1)
    .map((share, cut) => ({ offset: offsetAt(share), master: firstMaster + cut }));
  return [
    { offset: offsetAt(reversed ? 1 : 0), master: corner },
    ...(reversed ? within.reverse() : within),
  ];
}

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

  /** One node for each image of a border's node that the territories use. */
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
