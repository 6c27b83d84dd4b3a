import { product, type Vec3 } from '#numerics/math/vectors';
import type { Arrangement } from './recipe.js';

interface Lattice {
  /** The sites of a unit cell, as shares of its edges. */
  sites: Vec3[];
  forFibres?: boolean;
  /** The unit cell's z edge over its y edge, if not 1. */
  stretch?: number;
}

const CORNER: Vec3 = [0, 0, 0];
const CENTRE: Vec3 = [0.5, 0.5, 0.5];
const FIBRE_AT_CORNER: Vec3 = [0.5, 0, 0];

const LATTICES: Partial<Record<Arrangement, Lattice>> = {
  sc: { sites: [CENTRE] },
  bcc: { sites: [CORNER, CENTRE] },
  fcc: { sites: [CORNER, [0, 0.5, 0.5], [0.5, 0, 0.5], [0.5, 0.5, 0]] },
  square: { sites: [CENTRE], forFibres: true },
  'centred-square': { sites: [FIBRE_AT_CORNER, CENTRE], forFibres: true },
  hexagonal: { sites: [FIBRE_AT_CORNER, CENTRE], forFibres: true, stretch: Math.sqrt(3) },
};

/** A unit cell whose edges are this close to their proportions counts as undistorted. */
const DISTORTION_TOLERANCE = 0.01;

export function isLattice(arrangement: Arrangement): boolean {
  return arrangement in LATTICES;
}

export function isFibreLattice(arrangement: Arrangement): boolean {
  return LATTICES[arrangement]?.forFibres === true;
}

export function unitCellCount(arrangement: Arrangement): number | undefined {
  return LATTICES[arrangement]?.sites.length;
}

/** The box of a fibre lattice when none is given: whole unit cells, as square as they allow. */
export function latticeBox(arrangement: Arrangement, count = 0): Vec3 | undefined {
  const lattice = LATTICES[arrangement];
  if (!lattice?.forFibres) {
    return undefined;
  }
  const cells = Math.max(1, Math.round(count / lattice.sites.length));
  let alongZ = Math.floor(Math.sqrt(cells));
  while (cells % alongZ !== 0) {
    alongZ--;
  }
  const depth = alongZ * (lattice.stretch ?? 1);
  const width = cells / alongZ;
  const shortest = Math.min(width, depth);
  return [1, width / shortest, depth / shortest];
}

/**
 * How many unit cells lie along each edge: undistorted ones if they fill the box, else equally
 * many along each. Undefined if `count` allows neither. A hexagonal lattice is never distorted.
 */
export function latticeRepeats(
  arrangement: Arrangement,
  count: number,
  size: Vec3,
): Vec3 | undefined {
  const { sites, forFibres, stretch = 1 } = LATTICES[arrangement] as Lattice;
  const cells = count / sites.length;
  const boxes: Vec3[] = [
    [size[0], size[1], size[2] / stretch],
    [size[0], size[1] / stretch, size[2]],
    ...(stretch === 1 ? [[1, 1, 1] as const] : []),
  ];
  for (const [x, y, z] of boxes) {
    const edge = forFibres ? Math.sqrt((y * z) / cells) : Math.cbrt((x * y * z) / cells);
    const exact = [forFibres ? 1 : x / edge, y / edge, z / edge];
    const repeats: Vec3 = [Math.round(exact[0]), Math.round(exact[1]), Math.round(exact[2])];
    const fits = exact.every((n, axis) => Math.abs(n - repeats[axis]) <= DISTORTION_TOLERANCE * n);
    if (fits && product(repeats) === cells) {
      return repeats;
    }
  }
  return undefined;
}

export function latticeSites(arrangement: Arrangement, count: number, size: Vec3): Vec3[] {
  const repeats = latticeRepeats(arrangement, count, size);
  if (repeats === undefined) {
    throw new Error(`${count} particles make no ${arrangement} lattice in this box`);
  }
  const { sites } = LATTICES[arrangement] as Lattice;
  const [stepX, stepY, stepZ] = size.map((edge, axis) => edge / repeats[axis]);
  return Array.from({ length: count }, (_, index): Vec3 => {
    const [x, y, z] = sites[index % sites.length];
    const cell = Math.floor(index / sites.length);
    const column = cell % repeats[0];
    const row = Math.floor(cell / repeats[0]) % repeats[1];
    const layer = Math.floor(cell / (repeats[0] * repeats[1]));
    return [(column + x) * stepX, (row + y) * stepY, (layer + z) * stepZ];
  });
}
