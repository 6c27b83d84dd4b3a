import type { Vec2 } from './plane.js';

/**
 * Quadrilaterals that tile the periodic section of a fibre cell and follow its interfaces. They
 * cover one period, but their outline runs between the fibres, not along the box.
 */
export interface Section {
  /** The periods along y and z. */
  size: Vec2;
  /** y, z of each node. */
  coordinates: Float64Array;
  /** The periodic number of each node. Nodes that lie whole periods apart share theirs. */
  masters: Int32Array;
  masterCount: number;
  /** Four nodes for each quadrilateral, counter-clockwise. Side s joins corners s and s + 1. */
  quads: Int32Array;
  /** The phase number of each quadrilateral. */
  phases: Int32Array;
}

export function quadCount(section: Section): number {
  return section.phases.length;
}

/** `corner` counts on past 3, round the quadrilateral. */
export function nodeAt(section: Section, quad: number, corner: number): number {
  return section.quads[4 * quad + (corner % 4)];
}

export function cornerOf(section: Section, quad: number, corner: number): Vec2 {
  const node = nodeAt(section, quad, corner);
  return [section.coordinates[2 * node], section.coordinates[2 * node + 1]];
}

export function cornersOf(section: Section, quad: number): Vec2[] {
  return [0, 1, 2, 3].map((corner) => cornerOf(section, quad, corner));
}

/** The mean of the four corners. */
export function centreOf(section: Section, quad: number): Vec2 {
  const [a, b, c, d] = cornersOf(section, quad);
  return [(a[0] + b[0] + c[0] + d[0]) / 4, (a[1] + b[1] + c[1] + d[1]) / 4];
}
