import type { Vec3 } from '#numerics/math/vectors';

/** Values of one quantity, component fastest. Tensors are Voigt: 11 22 33 23 13 12. */
export interface FieldArray {
  name: string;
  /** One name for each component; absent for a scalar. */
  components?: string[];
  values: Float32Array | Float64Array | Uint8Array | Int32Array;
}

/** Local fields on a voxel grid, x fastest. */
export interface GridFields {
  kind: 'grid';
  size: Vec3;
  shape: Vec3;
  cellData: FieldArray[];
}

/** Local fields on elements, whose nodes are in VTK's order. */
export interface MeshFields {
  kind: 'mesh';
  element: 'triangle' | 'quad' | 'tetra' | 'tetra10';
  /** x, y, z of each node. */
  coordinates: Float64Array;
  connectivity: Int32Array;
  cellData: FieldArray[];
  nodeData?: FieldArray[];
}

export type Fields = GridFields | MeshFields;
