// Composite voxels: the law of a cut voxel is that of a laminate of its parts (Kabel, Merkert and
// Schneider 2015). All tensors are Voigt.

import { ELASTICITY, type VoigtLaw } from '#numerics/materials/linear-law';
import type { VoxelGrid } from '#numerics/mesh/voxel/grid';
import { type Medium, type MediumLaw, ReussMixture } from './medium.js';

/**
 * The most that a softened layer is stiffer than the matrix, times the matrix's share of the voxel.
 * Fitted to converged solutions for spheres and spheroids at contrasts from 20 to 10,000.
 */
const SOFTENED_CONTRAST = 8;

/** A particle more slender than this carries load along its surface, so it is softened less. */
const STOUT_SLENDERNESS = 3;

export function hasIsotropicSolids({ physics, laws }: Medium): boolean {
  return physics === ELASTICITY && laws.every(({ isIsotropic }) => isIsotropic);
}

/** Gives the law of one cut voxel of a grid at a time. */
export class Mixer {
  private readonly isotropic = new IsotropicLaminate();
  private readonly general: Laminate | undefined;
  private readonly series: ReussMixture;
  /** By region: `SOFTENED_CONTRAST`, raised for slender particles. */
  private readonly ceilings: number[];

  constructor(
    private readonly medium: Medium,
    private readonly grid: VoxelGrid,
  ) {
    this.general = hasIsotropicSolids(medium) ? undefined : new Laminate(medium.physics.order);
    this.series = new ReussMixture(medium.physics.order);
    this.ceilings = grid.regions.map(({ slenderness = 1 }) =>
      medium.softensLayers
        ? SOFTENED_CONTRAST * Math.max(1, slenderness / STOUT_SLENDERNESS)
        : Infinity,
    );
  }

  /** The result is valid until the next call. */
  mix(cut: number): VoigtLaw {
    if (this.general !== undefined) {
      this.addParts(cut, this.general);
      return this.general;
    }
    this.mixIsotropic(cut).expand();
    return this.isotropic;
  }

  /** Only the laminate's constants, if the medium `hasIsotropicSolids`. */
  mixIsotropic(cut: number): IsotropicLaminate {
    this.addParts(cut, this.isotropic);
    this.isotropic.finish();
    return this.isotropic;
  }

  private addParts(cut: number, laminate: Laminate | IsotropicLaminate): void {
    const { firstPart, regions, fractions, normals } = this.grid.cuts;
    const { laws } = this.medium;
    const first = firstPart[cut];
    const end = firstPart[cut + 1];
    for (let axis = 0; axis < 3; axis++) {
      laminate.normal[axis] = normals[3 * cut + axis];
    }
    const matrixShare = regions[first] === 0 && laws[0].isLayer ? fractions[first] : 0;
    laminate.start();
    let borrowed = 0;
    // Backwards, so that the matrix comes last and knows how much the others have borrowed.
    for (let part = end - 1; part >= first; part--) {
      const region = regions[part];
      if (laws[region].isLayer) {
        const softening = this.softening(region, matrixShare);
        const volume =
          region === 0 ? fractions[part] - borrowed : fractions[part] / (1 - softening);
        const law =
          softening > 0 ? this.series.mix(laws[region], laws[0], softening) : laws[region];
        borrowed += volume - fractions[part];
        laminate.addLayer(law, volume);
      }
    }
    for (let part = first; part < end; part++) {
      if (!laws[regions[part]].isLayer) {
        laminate.addAveraged(laws[regions[part]], fractions[part]);
      }
    }
  }

  /**
   * A layer far stiffer than the matrix forbids strain in its plane. Along a curved surface those
   * planes differ and lock the grid, which then errs in proportion to the voxel's edge. So the layer
   * takes this share of matrix into itself, in series, which changes little across the interface.
   */
  private softening(region: number, matrixShare: number): number {
    const { laws } = this.medium;
    return Math.max(0, matrixShare / this.ceilings[region] - laws[0].shear / laws[region].shear);
  }
}

/**
 * Most cut voxels hold isotropic solids alone. Their laminate is transversely isotropic, and its
 * five constants are means over the layers (Backus 1962), which is quicker than `Laminate`.
 *
 * With N = n⊗n,
 *   C = λ I⊗I + 2μ 𝕀 + α (I⊗N + N⊗I) + β N⊗N + γ (δik Njl + δil Njk + δjk Nil + δjl Nik),
 * and the thermal stress is uniform · I + rise · N.
 */
export class IsotropicLaminate {
  readonly normal = new Float64Array(3);
  /** After `finish`: λ, μ, α, β and γ; and the thermal stress's uniform part and rise. */
  readonly moduli = new Float64Array(5);
  readonly thermal = new Float64Array(2);
  /** After `expand`. */
  readonly tensor = new Float64Array(36);
  readonly thermalStress = new Float64Array(6);

  /** The Voigt components of n ⊗ n. */
  private readonly dyad = new Float64Array(6);

  // Sums over the layers, each term times its volume. M = λ + 2μ, and τ is the thermal stress.
  private layerVolume = 0;
  private overM = 0;
  private lameOverM = 0;
  private thermalOverM = 0;
  private overShear = 0;

  // Sums over all parts, of what adds in parallel.
  private shear = 0;
  private planeLame = 0;
  private planeThermal = 0;
  private averagedLame = 0;
  private averagedShear = 0;
  private averagedThermal = 0;

  start(): void {
    this.layerVolume = 0;
    this.overM = 0;
    this.lameOverM = 0;
    this.thermalOverM = 0;
    this.overShear = 0;
    this.shear = 0;
    this.planeLame = 0;
    this.planeThermal = 0;
    this.averagedLame = 0;
    this.averagedShear = 0;
    this.averagedThermal = 0;
  }

  addLayer({ bulk, shear, thermalStress }: MediumLaw, volume: number): void {
    const lame = bulk - (2 / 3) * shear;
    const overM = volume / (lame + 2 * shear);
    this.layerVolume += volume;
    this.overM += overM;
    this.lameOverM += lame * overM;
    this.thermalOverM += thermalStress[0] * overM;
    this.overShear += volume / shear;
    this.shear += volume * shear;
    this.planeLame += 2 * shear * lame * overM;
    this.planeThermal += 2 * shear * thermalStress[0] * overM;
  }

  addAveraged({ bulk, shear, thermalStress }: MediumLaw, volume: number): void {
    this.shear += volume * shear;
    this.averagedShear += volume * shear;
    this.averagedLame += volume * (bulk - (2 / 3) * shear);
    this.averagedThermal += volume * thermalStress[0];
  }

  finish(): void {
    const { layerVolume, lameOverM, thermalOverM, averagedLame, averagedShear, shear } = this;
    const inSeries = layerVolume > 0 ? 1 / this.overM : 0;
    const shearAcross = averagedShear + (layerVolume > 0 ? layerVolume ** 2 / this.overShear : 0);
    // With the normal as the third axis, these are c₁₂, c₁₃ and c₃₃.
    const inPlane = averagedLame + this.planeLame + inSeries * lameOverM ** 2;
    const coupling = averagedLame + inSeries * lameOverM * layerVolume;
    const across = averagedLame + 2 * averagedShear + inSeries * layerVolume ** 2;
    const thermalInPlane = this.planeThermal + inSeries * lameOverM * thermalOverM;
    const { moduli, thermal } = this;
    moduli[0] = inPlane;
    moduli[1] = shear;
    moduli[2] = coupling - inPlane;
    moduli[3] = inPlane + 2 * shear + across - 2 * coupling - 4 * shearAcross;
    moduli[4] = shearAcross - shear;
    thermal[0] = this.averagedThermal + thermalInPlane;
    thermal[1] = inSeries * layerVolume * thermalOverM - thermalInPlane;
  }

  expand(): void {
    const { moduli, thermal } = this;
    this.writeDyad();
    this.writeTensor(moduli[0], moduli[2], moduli[3], moduli[4]);
    for (let row = 0; row < 6; row++) {
      this.thermalStress[row] = (row < 3 ? thermal[0] : 0) + thermal[1] * this.dyad[row];
    }
  }

  private writeDyad(): void {
    const { dyad, normal } = this;
    for (let axis = 0; axis < 3; axis++) {
      dyad[axis] = normal[axis] * normal[axis];
      dyad[3 + axis] = normal[(axis + 1) % 3] * normal[(axis + 2) % 3];
    }
  }

  private writeTensor(lame: number, alpha: number, beta: number, gamma: number): void {
    const { tensor, dyad, shear } = this;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const ofNormals = lame + alpha * (dyad[i] + dyad[j]) + beta * dyad[i] * dyad[j];
        const ofMixed = (alpha + beta * dyad[i] + (i === j ? 0 : 2 * gamma)) * dyad[3 + j];
        const ofShears = i === j ? shear + gamma * (1 - dyad[i]) : gamma * dyad[6 - i - j];
        tensor[6 * i + j] = ofNormals + (i === j ? 2 * shear + 4 * gamma * dyad[i] : 0);
        tensor[6 * i + 3 + j] = ofMixed;
        tensor[6 * (3 + j) + i] = ofMixed;
        tensor[6 * (3 + i) + 3 + j] = ofShears + beta * dyad[3 + i] * dyad[3 + j];
      }
    }
  }
}

/** A laminate of any laws. It builds up one at a time, layer by layer, in `tensor` and `thermalStress`. */
class Laminate {
  readonly tensor: Float64Array;
  readonly thermalStress: Float64Array;
  readonly normal = new Float64Array(3);
  /** The traction's jump Bᵀ(C₁ − C₀) for each component of strain, and last for the temperature. */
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
  addAveraged(law: MediumLaw, volume: number): void {
    this.filled += volume;
    this.average(law, volume / this.filled);
  }

  private average({ tensor, thermalStress }: MediumLaw, share: number): void {
    for (let entry = 0; entry < tensor.length; entry++) {
      this.tensor[entry] = (1 - share) * this.tensor[entry] + share * tensor[entry];
    }
    for (let entry = 0; entry < thermalStress.length; entry++) {
      this.thermalStress[entry] =
        (1 - share) * this.thermalStress[entry] + share * thermalStress[entry];
    }
  }

  /** C = (1−f)C₀ + fC₁ − f(1−f) ΔB [Bᵀ(fC₀ + (1−f)C₁)B]⁻¹ BᵀΔ, with Δ = C₁ − C₀ and Ba = sym(a⊗n). */
  addLayer(law: MediumLaw, volume: number): void {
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

  private addConductingLayer(law: MediumLaw, share: number): void {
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

  private addElasticLayer(law: MediumLaw, share: number): void {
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
    solveLowerCholesky(acoustic, jumps);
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

/** Forward substitution: v becomes L⁻¹v for the 3×3 `matrix` LLᵀ, so u·v becomes uᵀ matrix⁻¹ v. */
function solveLowerCholesky(matrix: Float64Array, vectors: Float64Array): void {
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
