import type { Law } from './medium.js';

/** Builds up the law of one laminate at a time in `tensor` and `thermalStress`. */
export class Laminate {
  readonly tensor: Float64Array;
  readonly thermalStress: Float64Array;
  readonly normal = new Float64Array(3);
  /** For each component of the flux, the three components of Bᵀ(C₁ − C₀); last, of the thermal stress. */
  private readonly jumps = new Float64Array(21);
  private readonly tractions = new Float64Array(18);
  private readonly acoustic = new Float64Array(9);
  private filled = 0;

  constructor(private readonly order: number) {
    this.tensor = new Float64Array(order ** 2);
    this.thermalStress = new Float64Array(order);
  }

  start(): void {
    this.filled = 0;
  }

  /** Adds a part that takes the same strain as the rest. These come after the layers. */
  addAveraged(law: Law, volume: number): void {
    this.filled += volume;
    this.average(law, volume / this.filled);
  }

  private average({ tensor, thermalStress }: Law, share: number): void {
    for (let entry = 0; entry < tensor.length; entry++) {
      this.tensor[entry] = (1 - share) * this.tensor[entry] + share * tensor[entry];
    }
    for (let entry = 0; entry < thermalStress.length; entry++) {
      this.thermalStress[entry] =
        (1 - share) * this.thermalStress[entry] + share * thermalStress[entry];
    }
  }

  /** C = (1−f)C₀ + fC₁ − f(1−f) ΔB [Bᵀ(fC₀ + (1−f)C₁)B]⁻¹ BᵀΔ, with Δ = C₁ − C₀ and Ba = sym(a⊗n). */
  addLayer(law: Law, volume: number): void {
    this.filled += volume;
    const share = volume / this.filled;
    if (share === 1) {
      this.average(law, 1);
    } else if (this.order === 3) {
      this.addConductingLayer(law, share);
    } else {
      this.addElasticLayer(law, share);
    }
  }

  private addConductingLayer(law: Law, share: number): void {
    const { tensor, jumps, normal } = this;
    let across = 0;
    for (let row = 0; row < 3; row++) {
      jumps[row] = 0;
      for (let column = 0; column < 3; column++) {
        const entry = 3 * row + column;
        jumps[row] += (law.tensor[entry] - tensor[entry]) * normal[column];
        across +=
          normal[row] * normal[column] * (share * tensor[entry] + (1 - share) * law.tensor[entry]);
      }
    }
    this.average(law, share);
    for (let row = 0; row < 3; row++) {
      for (let column = 0; column < 3; column++) {
        tensor[3 * row + column] -= (share * (1 - share) * jumps[row] * jumps[column]) / across;
      }
    }
  }

  private addElasticLayer(law: Law, share: number): void {
    const { tensor, thermalStress, jumps, tractions, acoustic } = this;
    for (let row = 0; row < 6; row++) {
      this.traction(tensor, 6 * row, 1, tractions, 3 * row);
      this.traction(law.tensor, 6 * row, 1, jumps, 3 * row);
    }
    for (let entry = 0; entry < 18; entry++) {
      jumps[entry] -= tractions[entry];
      tractions[entry] += (1 - share) * jumps[entry];
    }
    for (let axis = 0; axis < 3; axis++) {
      this.traction(tractions, axis, 3, acoustic, 3 * axis);
    }
    this.traction(thermalStress, 0, 1, tractions, 0);
    this.traction(law.thermalStress, 0, 1, jumps, 18);
    for (let axis = 0; axis < 3; axis++) {
      jumps[18 + axis] -= tractions[axis];
    }
    divideByRoot(acoustic, jumps);
    this.average(law, share);
    const weight = share * (1 - share);
    for (let row = 0; row < 6; row++) {
      const x = weight * jumps[3 * row];
      const y = weight * jumps[3 * row + 1];
      const z = weight * jumps[3 * row + 2];
      for (let column = 0; column < 6; column++) {
        const at = 3 * column;
        tensor[6 * row + column] -= x * jumps[at] + y * jumps[at + 1] + z * jumps[at + 2];
      }
      thermalStress[row] -= x * jumps[18] + y * jumps[19] + z * jumps[20];
    }
  }

  /** σ·n of the Voigt stress whose components are `step` apart. */
  private traction(
    stress: Float64Array,
    from: number,
    step: number,
    out: Float64Array,
    to: number,
  ): void {
    const x = this.normal[0];
    const y = this.normal[1];
    const z = this.normal[2];
    const yz = stress[from + 3 * step];
    const xz = stress[from + 4 * step];
    const xy = stress[from + 5 * step];
    out[to] = stress[from] * x + xy * y + xz * z;
    out[to + 1] = xy * x + stress[from + step] * y + yz * z;
    out[to + 2] = xz * x + yz * y + stress[from + 2 * step] * z;
  }
}

/** Replaces each 3-vector v by L⁻¹v, where LLᵀ is the 3×3 `matrix`, so that u·v becomes uᵀ matrix⁻¹ v. */
function divideByRoot(matrix: Float64Array, vectors: Float64Array): void {
  const inverse11 = 1 / Math.sqrt(matrix[0]);
  const l21 = matrix[3] * inverse11;
  const l31 = matrix[6] * inverse11;
  const inverse22 = 1 / Math.sqrt(matrix[4] - l21 * l21);
  const l32 = (matrix[7] - l31 * l21) * inverse22;
  const inverse33 = 1 / Math.sqrt(matrix[8] - l31 * l31 - l32 * l32);
  for (let at = 0; at < vectors.length; at += 3) {
    vectors[at] *= inverse11;
    vectors[at + 1] = (vectors[at + 1] - l21 * vectors[at]) * inverse22;
    vectors[at + 2] = (vectors[at + 2] - l31 * vectors[at] - l32 * vectors[at + 1]) * inverse33;
  }
}
