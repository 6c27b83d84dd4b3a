import type { Vec3 } from '#numerics/math/vectors';

/** The `particles` entry of an element of the matrix. */
export const NO_PARTICLE = -1;

export interface MeshQuality {
  nodes: number;
  elements: number;
  /** Volume over that of the regular tetrahedron of equal circumradius (Schneider et al. 2016). */
  meanShapeFactor: number;
  minShapeFactor: number;
  /** The share of the box that the particles' elements fill, curved if they are, without coatings. */
  meshedFraction: number;
  /** The least angle between two faces of an element, in degrees. */
  minDihedral: number;
  /** The share of the interfaces' mid-edge nodes that stop short of the true surface. */
  heldBackShare: number;
}

/**
 * Tetrahedra that fill the box from the origin to `size`. Opposite faces carry the same triangles,
 * though not always with the same phase behind them.
 */
export interface TetraGrid {
  size: Vec3;
  /** 1 for 4-node elements, 2 for curved 10-node elements. */
  order: 1 | 2;
  /** x, y, z of each node. On a face of the box, that coordinate is exactly 0 or the side. */
  coordinates: Float64Array;
  /** Each node's periodic image on the faces through the origin; itself if on no far face. */
  masters: Int32Array;
  /** The nodes of each element. Seen from corner 3, corners 0, 1, 2 run anticlockwise. */
  elements: Int32Array;
  /** Each element's phase, numbered as in `materialsByPhase`. */
  phases: Int32Array;
  /** The index in the cell of the particle that each element or its coating belongs to. */
  particles: Int32Array;
}

export interface TetraMesh extends TetraGrid {
  quality: MeshQuality;
}

export function nodesPerElement({ order }: Pick<TetraGrid, 'order'>): 4 | 10 {
  return order === 1 ? 4 : 10;
}
