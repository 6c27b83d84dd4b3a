import type { Cell } from '../geometry/cell.js';
import { Contact } from '../geometry/distance/body.js';
import { separation } from '../geometry/distance/separation.js';
import { Hull } from '../geometry/hull.js';
import { Layout } from '../geometry/layout.js';
import { Point } from '../math/point.js';
import { NO_ROTATION, type Vec3 } from '../math/vectors.js';

/** Touching particles whose numbers were rounded may overlap by this share of their half-width. */
const TOUCHING = 1e-6;
const COPY_DISTANCE = 1e-3;

export interface Overlap {
  /** Places in the cell's list. They are equal if a particle overlaps its own image. */
  first: number;
  second: number;
  /** In the cell's unit of length. */
  depth: number;
  /** Both have the same centre, or centres that are images of each other. */
  isCopy: boolean;
}

/** The cell's hulls in place, with its shortest edge as the unit of length. */
export function layoutOf(cell: Cell): Layout {
  const unit = Math.min(...cell.size);
  const size: Vec3 = [cell.size[0] / unit, cell.size[1] / unit, cell.size[2] / unit];
  const hulls = cell.particles.map((particle) => {
    const hull = new Hull({ ...particle, radius: particle.radius / unit }, size);
    hull.rotation = particle.rotation ?? NO_ROTATION;
    return hull;
  });
  const layout = new Layout(size, hulls);
  cell.particles.forEach(({ center: [x, y, z] }, index) => {
    layout.grid.place(index, x / unit, y / unit, z / unit);
  });
  return layout;
}

/** Up to `most` pairs whose hulls overlap, across the box's faces too. */
export function findOverlaps(cell: Cell, most: number): Overlap[] {
  const layout = layoutOf(cell);
  const { hulls } = layout;
  const unit = Math.min(...cell.size);
  const overlaps = new Map<string, Overlap>();
  const offset = new Point();
  for (let first = 0; first < hulls.length && overlaps.size < most; first++) {
    const { count, indices, offsets } = layout.near(first, 0);
    for (let place = 0; place < count && overlaps.size < most; place++) {
      const second = indices[place];
      offset.set(offsets[3 * place], offsets[3 * place + 1], offsets[3 * place + 2]);
      const depth = second < first ? 0 : overlapDepth(hulls[first], hulls[second], offset);
      if (depth > TOUCHING * Math.min(hulls[first].core, hulls[second].core)) {
        const isCopy = offset.length() < COPY_DISTANCE * hulls[first].core;
        overlaps.set(`${first} ${second}`, { first, second, depth: depth * unit, isCopy });
      }
    }
  }
  return [...overlaps.values()].sort((a, b) => a.first - b.first || a.second - b.second);
}

function overlapDepth(first: Hull, second: Hull, offset: Point): number {
  const contact = new Contact();
  const depths = first
    .bodiesFacing(second)
    .flatMap((one) =>
      second.bodiesFacing(first).map((other) => -separation(one, other, offset, 0, contact)),
    );
  return Math.max(...depths);
}
