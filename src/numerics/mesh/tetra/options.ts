import { InputError } from '#errors';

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

export const MAX_ELEMENTS = 10_000_000;

const RANGES = {
  elements: [1, MAX_ELEMENTS],
  surfaceError: [1e-5, 0.1],
  interfaceRefinement: [1, 16],
  gapRefinement: [1, 16],
} as const;

export function checkMeshOptions(options: MeshOptions): void {
  const { order = 2, elements, surfaceError } = options;
  if (order !== 1 && order !== 2) {
    throw new InputError(`the elements' order must be 1 or 2, not ${order}`);
  }
  if (elements !== undefined && surfaceError !== undefined) {
    throw new InputError('give the size of a mesh by elements or by surfaceError, not by both');
  }
  for (const [name, [least, most]] of Object.entries(RANGES)) {
    const value = options[name as keyof typeof RANGES];
    if (value !== undefined && !(value >= least && value <= most)) {
      throw new InputError(`${name} must be between ${least} and ${most}, not ${value}`);
    }
  }
}
