// A periodic mesh with its materials, as the finite elements take it.

import type { Physics } from '#numerics/materials/linear-law';
import { dot, type Matrix } from '#numerics/math/matrices';
import type { TetraGrid } from '#numerics/mesh/tetra/mesh';
import { FACE_NODES } from '#numerics/mesh/tetra/topology';
import { CORNERS, NO_BORDER, NODES, type SolidMesh } from './element.js';

/** The matrix, one particle, or one particle's coating. */
export interface FemRegion {
  phase: number;
  particle: number;
  /** Mandel stiffness or conductivity, in the cell's frame. */
  tensor: Matrix;
}

export interface FemModel {
  physics: Physics;
  /** The number of load cases, made even, as the kernels store them. */
  lanes: number;
  regions: FemRegion[];
  voids: FemRegion[];
  mesh: SolidMesh;
}

/** Voids are left out, so their surfaces are free. */
export function femModel(
  grid: TetraGrid,
  physics: Physics,
  tensorOf: (region: Omit<FemRegion, 'tensor'>) => Matrix,
): FemModel {
  const { regions, voids, regionOfAll } = regionsOf(grid, tensorOf);
  const solidElements = inSpatialOrder(grid).filter(
    (element) => regionOfAll[element] < regions.length,
  );
  const across = elementsAcross(grid, regionOfAll);
  const norms = regions.map(({ tensor }) => dot(tensor, tensor));
  const isSofter = (region: number, other: number) =>
    other >= regions.length || (norms[region] - norms[other] || region - other) < 0;
  const elements = new Int32Array(NODES * solidElements.length);
  const beyond = new Int32Array(CORNERS * solidElements.length).fill(NO_BORDER);
  solidElements.forEach((element, place) => {
    elements.set(grid.elements.subarray(NODES * element, NODES * (element + 1)), NODES * place);
    for (let corner = 0; corner < CORNERS; corner++) {
      const other = across[CORNERS * element + corner];
      if (other !== NO_BORDER && isSofter(regionOfAll[element], regionOfAll[other])) {
        beyond[CORNERS * place + corner] = regionOfAll[other];
      }
    }
  });
  const { size, coordinates, masters } = grid;
  const regionOf = solidElements.map((element) => regionOfAll[element]);
  const mesh = { size, coordinates, masters, elements, regionOf, beyond };
  return { physics, lanes: physics.order + (physics.order % 2), regions, voids, mesh };
}

/** `regionOfAll` counts on from the solid regions into the voids. */
function regionsOf(
  { phases, particles }: TetraGrid,
  tensorOf: (region: Omit<FemRegion, 'tensor'>) => Matrix,
) {
  const byName = new Map<string, FemRegion>();
  const ofElements = Array.from(phases, (phase, element) => {
    const particle = particles[element];
    const name = `${phase} ${particle}`;
    const region = byName.get(name) ?? { phase, particle, tensor: tensorOf({ phase, particle }) };
    byName.set(name, region);
    return region;
  });
  const isSolid = ({ tensor }: FemRegion) => tensor.some((value) => value !== 0);
  const regions = [...byName.values()].filter(isSolid);
  const voids = [...byName.values()].filter((region) => !isSolid(region));
  const indices = new Map([...regions, ...voids].map((region, index) => [region, index]));
  const regionOfAll = Int32Array.from(ofElements, (region) => indices.get(region) as number);
  return { regions, voids, regionOfAll };
}

const ORDER_BITS = 7;

/** In Morton order, so that neighbours in space are neighbours in memory. */
function inSpatialOrder({ size, coordinates, elements, phases }: TetraGrid): Int32Array {
  const keys = phases.map((_, element) => {
    const node = elements[NODES * element + NODES - 1];
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = Math.round((coordinates[3 * node + axis] / size[axis]) * (2 ** ORDER_BITS - 1));
      for (let bit = 0; bit < ORDER_BITS; bit++) {
        key |= ((step >> bit) & 1) << (3 * bit + axis);
      }
    }
    return key;
  });
  return phases.map((_, element) => element).sort((a, b) => keys[a] - keys[b] || a - b);
}

/** A node's periodic images share their unknowns, which is all that makes the solution periodic. */
export interface Numbering {
  count: number;
  /** The row of each node of each element. */
  rows: Int32Array;
}

export function numberNodes({ masters, elements }: SolidMesh): Numbering {
  const rowOfMaster = new Int32Array(masters.length).fill(-1);
  let count = 0;
  const rows = elements.map((node) => {
    const master = masters[node];
    if (rowOfMaster[master] < 0) {
      rowOfMaster[master] = count++;
    }
    return rowOfMaster[master];
  });
  return { count, rows };
}

/** For each face of each element, the element across it if that is of another region. */
function elementsAcross({ masters, elements }: TetraGrid, regionOf: Int32Array): Int32Array {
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
