import { minus, periodsIn, type Vec2 } from './plane.js';

/**
 * Quadrilaterals that tile the periodic section of a fibre cell and follow its interfaces. They
 * cover one period, but their boundary runs between the fibres, not along the box.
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

/** Sides are numbered 4·quad + side. Two that coincide, or lie whole periods apart, are a face. */
export interface Faces {
  count: number;
  /** The face of each side. */
  ofSide: Int32Array;
  /** The other side of the same face. */
  opposite: Int32Array;
}

export function quadCount(section: Section): number {
  return section.phases.length;
}

/** The node at a corner of a quadrilateral. `corner` may count on past 3. */
export function quadNode(section: Section, quad: number, corner: number): number {
  return section.quads[4 * quad + (corner % 4)];
}

export function cornerOf(section: Section, quad: number, corner: number): Vec2 {
  const node = quadNode(section, quad, corner);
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

/** Pairs each side with the one that runs the other way between the same periodic nodes. */
export function facesOf(section: Section): Faces {
  const sideCount = 4 * quadCount(section);
  const ofSide = new Int32Array(sideCount);
  const opposite = new Int32Array(sideCount);
  const masterAt = (side: number, end: number) =>
    section.masters[quadNode(section, side >> 2, (side & 3) + end)];
  const unpairedFrom = Array.from({ length: section.masterCount }, (): number[] => []);
  let count = 0;
  for (let side = 0; side < sideCount; side++) {
    const unpaired = unpairedFrom[masterAt(side, 1)];
    const found = unpaired.findIndex(
      (other) => masterAt(other, 1) === masterAt(side, 0) && spanAlike(section, side, other),
    );
    if (found < 0) {
      unpairedFrom[masterAt(side, 0)].push(side);
      ofSide[side] = count++;
    } else {
      const [other] = unpaired.splice(found, 1);
      ofSide[side] = ofSide[other];
      opposite[side] = other;
      opposite[other] = side;
    }
  }
  if (2 * count !== sideCount) {
    throw new Error(`${2 * count - sideCount} sides of the section have no periodic partner`);
  }
  return { count, ofSide, opposite };
}

/** In a coarse section, two nodes can be joined both ways round the period. */
function spanAlike(section: Section, side: number, other: number): boolean {
  const end = (of: number, which: number) => cornerOf(section, of >> 2, (of & 3) + which);
  const misfit = minus(minus(end(side, 1), end(side, 0)), minus(end(other, 0), end(other, 1)));
  return periodsIn(misfit, section.size).every((periods) => periods === 0);
}
