import type { Form } from '../../geometry/cell.js';
import type { Vec3 } from '../../math/vectors.js';

/** Whether nothing varies along x, so that one layer of voxels is enough. */
export function isFibreCell({ particles }: { particles: Form[] }): boolean {
  return particles.length > 0 && particles.every(({ shape }) => shape === 'fibre');
}

/** The edge of the cube with the box's volume; for one layer, of the square with its section. */
export function meanEdge([x, y, z]: Vec3, oneLayer: boolean): number {
  return oneLayer ? y * Math.sqrt(z / y) : x * Math.cbrt((y / x) * (z / x));
}

/**
 * The voxels along each axis. A cube gets `resolution` of them along each edge. Any other box gets
 * near-cubic voxels, about as many in all, with counts that have no factors but 2, 3 and 5.
 */
export function gridShape(size: Vec3, resolution: number, oneLayer = false): Vec3 {
  const edge = meanEdge(size, oneLayer);
  const count = (length: number) => {
    const share = length / edge;
    return Math.abs(share - 1) < 1e-9 ? resolution : nearestFastLength(resolution * share);
  };
  return [oneLayer ? 1 : count(size[0]), count(size[1]), count(size[2])];
}

function nearestFastLength(wanted: number): number {
  let below = Math.max(1, Math.floor(wanted));
  let above = below + 1;
  while (!isFastLength(below)) {
    below--;
  }
  while (!isFastLength(above)) {
    above++;
  }
  // The margin settles ties alike whatever the unit of length.
  return wanted * wanted * (1 + 1e-9) < below * above ? below : above;
}

function isFastLength(length: number): boolean {
  let rest = length;
  for (const factor of [2, 3, 5]) {
    while (rest % factor === 0) {
      rest /= factor;
    }
  }
  return rest === 1;
}
