// The faces between regions.

import type { TetraGrid } from '../../mesh/tetra/mesh.js';
import { CORNERS, FACE_NODES, NODES } from './element.js';

export const NO_BORDER = -1;

/** For each face of each element, the element across it if that is of another region. */
export function elementsAcross({ masters, elements }: TetraGrid, regionOf: Int32Array): Int32Array {
  const isShared = sharedNodes(masters, elements, regionOf);
  const across = new Int32Array(CORNERS * regionOf.length).fill(NO_BORDER);
  const firstSides = new Map<number, number>();
  for (let side = 0; side < across.length; side++) {
    const element = Math.floor(side / CORNERS);
    const nodes = FACE_NODES[side % CORNERS];
    const first = masters[elements[NODES * element + nodes[3]]];
    const second = masters[elements[NODES * element + nodes[4]]];
    const third = masters[elements[NODES * element + nodes[5]]];
    if (isShared[first] && isShared[second] && isShared[third]) {
      // Two edges tell a face.
      const key = Math.min(first, second, third) * masters.length + Math.max(first, second, third);
      const otherSide = firstSides.get(key) ?? side;
      const other = Math.floor(otherSide / CORNERS);
      firstSides.set(key, otherSide);
      if (regionOf[other] !== regionOf[element]) {
        across[side] = other;
        across[otherSide] = element;
      }
    }
  }
  return across;
}

/** Flags the masters that are in more than one region. */
function sharedNodes(masters: Int32Array, elements: Int32Array, regionOf: Int32Array): Uint8Array {
  const lastRegion = new Int32Array(masters.length).fill(-1);
  const isShared = new Uint8Array(masters.length);
  elements.forEach((node, place) => {
    const master = masters[node];
    const region = regionOf[Math.floor(place / NODES)];
    if (lastRegion[master] >= 0 && lastRegion[master] !== region) {
      isShared[master] = 1;
    }
    lastRegion[master] = region;
  });
  return isShared;
}
