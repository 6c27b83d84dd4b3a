import type { Matrix } from '../../math/matrices.js';
import { invertSemidefinite } from './algebra/semidefinite.js';
import type { Physics } from './physics.js';

/**
 * A thin layer of one material in another. It shares the host's traction and its strain along the
 * layer (Hill 1983), so the host's strain decides how much energy it adds.
 */
export class ThinLayer {
  /** By component of displacement: the strain of a unit slope across the layer. */
  private readonly slopes: Float64Array;
  /** The inverse of the layer's stiffness against those slopes. */
  private readonly compliance: Float64Array;
  /** These three are by load case, then component. */
  private readonly excessStress: Float64Array;
  private readonly excessTraction: Float64Array;
  private readonly gains: Matrix;

  constructor(private readonly physics: Physics) {
    const { components, loads } = physics;
    this.slopes = new Float64Array(components * loads);
    this.compliance = new Float64Array(components * components);
    this.excessStress = new Float64Array(loads * loads);
    this.excessTraction = new Float64Array(loads * components);
    this.gains = new Float64Array(loads * loads);
  }

  /**
   * The gain in εᵢ C εⱼ for each unit of the layer's volume: εᵢ ΔC εⱼ, less what the layer relaxes.
   * `strains` are the host's, by load case. The result lasts until the next call.
   */
  gain(host: Matrix, layer: Matrix, normal: Float64Array, strains: Float64Array): Matrix {
    const { components, loads } = this.physics;
    const { slopes, compliance, excessStress, excessTraction, gains } = this;
    this.turnTo(normal, layer);
    for (let load = 0; load < loads; load++) {
      for (let i = 0; i < loads; i++) {
        excessStress[loads * load + i] =
          rowsDot(layer, i, strains, load, loads) - rowsDot(host, i, strains, load, loads);
      }
      for (let i = 0; i < components; i++) {
        excessTraction[components * load + i] = rowsDot(slopes, i, excessStress, load, loads);
      }
    }
    for (let first = 0; first < loads; first++) {
      for (let second = 0; second < loads; second++) {
        gains[loads * first + second] = rowsDot(excessStress, first, strains, second, loads);
      }
      for (let i = 0; i < components; i++) {
        const slope = rowsDot(compliance, i, excessTraction, first, components);
        for (let second = 0; second < loads; second++) {
          gains[loads * first + second] -= slope * excessTraction[components * second + i];
        }
      }
    }
    return gains;
  }

  private turnTo(normal: Float64Array, layer: Matrix): void {
    const { components, loads, strainOf, weights } = this.physics;
    const { slopes, compliance } = this;
    for (let ij = 0; ij < strainOf.length; ij++) {
      slopes[loads * Math.floor(ij / 3) + strainOf[ij]] = weights[ij] * normal[ij % 3];
    }
    compliance.fill(0);
    for (let i = 0; i < components; i++) {
      for (let k = 0; k < loads; k++) {
        const stress = rowsDot(layer, k, slopes, i, loads);
        for (let j = 0; j < components; j++) {
          compliance[components * i + j] += stress * slopes[loads * j + k];
        }
      }
    }
    invertSemidefinite(compliance, components);
  }
}

/** A row of one matrix times a row of another. */
function rowsDot(left: Matrix, leftRow: number, right: Matrix, rightRow: number, width: number) {
  let sum = 0;
  for (let at = 0; at < width; at++) {
    sum += left[width * leftRow + at] * right[width * rightRow + at];
  }
  return sum;
}
