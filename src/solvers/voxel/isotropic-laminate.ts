import type { Law } from './medium.js';

/**
 * Most cut voxels hold isotropic solids alone. Their laminate is transversely isotropic, and its
 * five constants are means over the layers (Backus 1962), which is quicker than laminate.ts.
 *
 * With N = n⊗n, C = λ I⊗I + 2μ 𝕀 + α (I⊗N + N⊗I) + β N⊗N + γ (δik Njl + δil Njk + δjk Nil + δjl Nik),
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

  addLayer({ bulk, shear, thermalStress }: Law, volume: number): void {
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

  addAveraged({ bulk, shear, thermalStress }: Law, volume: number): void {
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
