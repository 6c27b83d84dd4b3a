export interface MeshOptions {
  /** 1 for 4-node elements; 2, the default, for curved 10-node elements. */
  order?: 1 | 2;
  /** About how many elements to make. Particles that need more to keep their shape get more. */
  elements?: number;
  /** How far a straight edge may stray from a surface, over the surface's least radius. */
  surfaceError?: number;
  /** How many times smaller the elements at interfaces are than those far from them; 1 if absent. */
  interfaceRefinement?: number;
  /** How many times smaller again the elements in the thinnest gaps are; 1 if absent. */
  gapRefinement?: number;
}
