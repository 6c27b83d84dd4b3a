import { INDEX_PAIRS, MANDEL_WEIGHTS } from '../../materials/mandel.js';

/**
 * A linear problem in the words of elasticity. For conduction, read temperature for displacement,
 * its gradient for strain, and conductivity for stiffness.
 */
export interface Physics {
  /** The unknowns of a node. */
  components: 1 | 3;
  /** The components of strain. Each is a load case, in which its mean is 1 and the others' 0. */
  loads: number;
  /** `loads` made even, as the kernels store them. */
  lanes: number;
  /** At 3 i + j, the strain component that ∂uᵢ/∂xⱼ adds to, and with what weight. */
  strainOf: Int32Array;
  weights: Float64Array;
}

const MANDEL_INDEX = Int32Array.from({ length: 9 }, (_, at) => {
  const [low, high] = [Math.floor(at / 3), at % 3].sort();
  return INDEX_PAIRS.findIndex(([i, j]) => i === low && j === high);
});

export const ELASTICITY: Physics = {
  components: 3,
  loads: 6,
  lanes: 6,
  strainOf: MANDEL_INDEX,
  weights: Float64Array.from(MANDEL_INDEX, (index) => 1 / MANDEL_WEIGHTS[index]),
};

export const CONDUCTION: Physics = {
  components: 1,
  loads: 3,
  lanes: 4,
  strainOf: Int32Array.of(0, 1, 2),
  weights: Float64Array.of(1, 1, 1),
};
