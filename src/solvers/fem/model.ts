import { dot, type Matrix } from '../../math/matrices.js';
import type { Vec3 } from '../../math/vectors.js';
import type { TetraGrid } from '../../mesh/tetra/mesh.js';
import { elementsAcross, NO_BORDER } from './borders.js';
import { CORNERS, NODES } from './element.js';
import type { Physics } from './physics.js';

/** The matrix, one particle, or one particle's coating. */
export interface Region {
  phase: number;
  particle: number;
  /** Mandel stiffness or conductivity, in the cell's frame. */
  tensor: Matrix;
}

/** The 10-node elements of a periodic mesh, less those that carry nothing. */
export interface SolidMesh {
  size: Vec3;
  coordinates: Float64Array;
  /** The same node for all periodic images of a node. */
  masters: Int32Array;
  elements: Int32Array;
  /** Each element's index in the model's regions. */
  regionOf: Int32Array;
  /**
   * By element, then the corner opposite a face: the stiffer region or the void across that face,
   * or `NO_BORDER`. Voids are numbered on from the regions.
   */
  beyond: Int32Array;
}

export interface Model {
  physics: Physics;
  regions: Region[];
  voids: Region[];
  mesh: SolidMesh;
}

/** Voids are left out, so their surfaces are free. */
export function modelOf(
  grid: TetraGrid,
  physics: Physics,
  tensorOf: (region: Omit<Region, 'tensor'>) => Matrix,
): Model {
  const { regions, voids, regionOfAll } = regionsOf(grid, tensorOf);
  const kept = inSpatialOrder(grid).filter((element) => regionOfAll[element] < regions.length);
  const across = elementsAcross(grid, regionOfAll);
  const norms = regions.map(({ tensor }) => dot(tensor, tensor));
  const isSofter = (region: number, other: number) =>
    other >= regions.length || (norms[region] - norms[other] || region - other) < 0;
  const elements = new Int32Array(NODES * kept.length);
  const beyond = new Int32Array(CORNERS * kept.length).fill(NO_BORDER);
  kept.forEach((element, place) => {
    elements.set(grid.elements.subarray(NODES * element, NODES * (element + 1)), NODES * place);
    for (let corner = 0; corner < CORNERS; corner++) {
      const other = across[CORNERS * element + corner];
      if (other !== NO_BORDER && isSofter(regionOfAll[element], regionOfAll[other])) {
        beyond[CORNERS * place + corner] = regionOfAll[other];
      }
    }
  });
  const { size, coordinates, masters } = grid;
  const regionOf = kept.map((element) => regionOfAll[element]);
  const mesh = { size, coordinates, masters, elements, regionOf, beyond };
  return { physics, regions, voids, mesh };
}

/** `regionOfAll` counts on from the solid regions into the voids. */
function regionsOf(
  { phases, particles }: TetraGrid,
  tensorOf: (region: Omit<Region, 'tensor'>) => Matrix,
) {
  const byName = new Map<string, Region>();
  const ofElements = Array.from(phases, (phase, element) => {
    const particle = particles[element];
    const name = `${phase} ${particle}`;
    const region = byName.get(name) ?? { phase, particle, tensor: tensorOf({ phase, particle }) };
    byName.set(name, region);
    return region;
  });
  const isSolid = ({ tensor }: Region) => tensor.some((value) => value !== 0);
  const regions = [...byName.values()].filter(isSolid);
  const voids = [...byName.values()].filter((region) => !isSolid(region));
  const indices = new Map([...regions, ...voids].map((region, index) => [region, index]));
  const regionOfAll = Int32Array.from(ofElements, (region) => indices.get(region) as number);
  return { regions, voids, regionOfAll };
}

const ORDER_BITS = 7;

/** Along a Z-shaped curve, so that neighbours in space are neighbours in memory. */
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
