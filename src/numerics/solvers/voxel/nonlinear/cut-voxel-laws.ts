// The laws of voxels that an interface cuts. A laminate is two flat layers that share their strains
// along the interface and their traction across it. With linear layers it is the elastic solver's.
// For a normal n, B is the 6×3 map from a jump a to the strain sym(a ⊗ n), so that Bᵀ maps a stress
// to its traction.

import { emptyResponse, type Law, type LawResponse, type LawStep } from '#numerics/materials/law';
import type { Matrix } from '#numerics/math/matrices';

const JUMP_LENGTH = 3;
const MAX_TRIALS = 40;
const SUFFICIENT_DECREASE = 1e-4;
const ENERGY_ROUNDING = 1e-13;

const ROOT_HALF = Math.SQRT1_2;

/** The share of a matrix's trace that is added to its diagonal. */
const SHIFT = 1e-9;

/** Working arrays, which any laminates may share unless one is a layer of the other. */
export class LaminateScratch {
  readonly first = emptyResponse();
  readonly second = emptyResponse();
  readonly layerStrain = new Float64Array(6);
  readonly jump = new Float64Array(3);
  readonly change = new Float64Array(3);
  readonly imbalance = new Float64Array(3);
  readonly acoustic = new Float64Array(9);
  readonly inverse = new Float64Array(9);
  readonly coupling = new Float64Array(18);
}

/** Its history is that of each layer, then the jump of the displacement gradient. */
export class LaminateLaw implements Law {
  readonly historyLength: number;

  constructor(
    private readonly first: Law,
    private readonly second: Law,
    /** Of the second layer. */
    private readonly fraction: number,
    private readonly normal: Float64Array,
    private readonly scratch: LaminateScratch,
  ) {
    this.historyLength = JUMP_LENGTH + first.historyLength + second.historyLength;
  }

  /** Newton's method on the jump, from the jump in `step.after`, backtracking where energy rises. */
  respond(strain: Float64Array, step: LawStep, at: number, response: LawResponse): void {
    const { jump, change } = this.scratch;
    const jumpAt = at + this.historyLength - JUMP_LENGTH;
    for (let i = 0; i < JUMP_LENGTH; i++) {
      jump[i] = step.after[jumpAt + i];
    }
    let energy = this.evaluateLayers(strain, step, at);
    let gain = this.findChange();
    let share = 1;
    for (let trial = 0; trial < MAX_TRIALS && gain > step.energyTolerance; trial++) {
      this.moveJump(share);
      const trialEnergy = this.evaluateLayers(strain, step, at);
      const allowed = ENERGY_ROUNDING * energy - SUFFICIENT_DECREASE * share * gain;
      if (trialEnergy - energy <= allowed || trial === MAX_TRIALS - 1) {
        energy = trialEnergy;
        gain = this.findChange();
        share = 1;
      } else {
        this.moveJump(-share);
        share /= 3;
      }
    }
    if (gain > step.energyTolerance) {
      change.fill(0);
      gain = 0;
    }
    // The last change is small enough to apply by the tangents alone.
    for (let i = 0; i < JUMP_LENGTH; i++) {
      step.after[jumpAt + i] = jump[i] + change[i];
    }
    response.energy = energy - gain;
    this.condense(response);
  }

  private moveJump(share: number): void {
    const { jump, change } = this.scratch;
    for (let i = 0; i < JUMP_LENGTH; i++) {
      jump[i] += share * change[i];
    }
  }

  /** Returns the voxel's energy. */
  private evaluateLayers(strain: Float64Array, step: LawStep, at: number): number {
    const { first, second, layerStrain, jump } = this.scratch;
    const { fraction, normal } = this;
    addJump(layerStrain, strain, -fraction, jump, normal);
    this.first.respond(layerStrain, step, at, first);
    addJump(layerStrain, strain, 1 - fraction, jump, normal);
    this.second.respond(layerStrain, step, at + this.first.historyLength, second);
    return (1 - fraction) * first.energy + fraction * second.energy;
  }

  /** Finds Newton's change of the jump, and returns the energy that it promises to release. */
  private findChange(): number {
    const { first, second, imbalance, coupling, acoustic, inverse, change } = this.scratch;
    const { fraction, normal } = this;
    tractionsOf(imbalance, 1, first.stress, -1, second.stress, 1, normal);
    tractionsOf(coupling, fraction, first.tangent, 1 - fraction, second.tangent, 6, normal);
    tractionsOf(acoustic, 1, coupling, 0, coupling, 3, normal);
    invertAcousticTensor(inverse, acoustic);
    let work = 0;
    for (let i = 0; i < JUMP_LENGTH; i++) {
      const row = 3 * i;
      change[i] =
        inverse[row] * imbalance[0] +
        inverse[row + 1] * imbalance[1] +
        inverse[row + 2] * imbalance[2];
      work += change[i] * imbalance[i];
    }
    return (fraction * (1 - fraction) * work) / 2;
  }

  /** C = (1 − f) C₀ + f C₁ − f (1 − f) ΔB [Bᵀ (f C₀ + (1 − f) C₁) B]⁻¹ BᵀΔ, with Δ = C₁ − C₀. */
  private condense({ stress, tangent }: LawResponse): void {
    const { first, second, coupling, inverse, change } = this.scratch;
    const { fraction, normal } = this;
    const rest = 1 - fraction;
    tractionsOf(coupling, -1, first.tangent, 1, second.tangent, 6, normal);
    for (let i = 0; i < 6; i++) {
      const x = fraction * rest * coupling[i];
      const y = fraction * rest * coupling[6 + i];
      const z = fraction * rest * coupling[12 + i];
      const lastChange = x * change[0] + y * change[1] + z * change[2];
      stress[i] = rest * first.stress[i] + fraction * second.stress[i] + lastChange;
      const reliefX = x * inverse[0] + y * inverse[3] + z * inverse[6];
      const reliefY = x * inverse[1] + y * inverse[4] + z * inverse[7];
      const reliefZ = x * inverse[2] + y * inverse[5] + z * inverse[8];
      for (let j = 0; j <= i; j++) {
        const mean = rest * first.tangent[6 * i + j] + fraction * second.tangent[6 * i + j];
        const relief =
          reliefX * coupling[j] + reliefY * coupling[6 + j] + reliefZ * coupling[12 + j];
        tangent[6 * i + j] = mean - relief;
        tangent[6 * j + i] = mean - relief;
      }
    }
  }
}

/** Voigt's rule, two parts at the same strain, for a voxel with a void or a very soft particle. */
export class VoigtAverageLaw implements Law {
  readonly historyLength: number;

  constructor(
    private readonly first: Law,
    private readonly second: Law,
    /** Of the second part. */
    private readonly fraction: number,
    private readonly scratch: LawResponse,
  ) {
    this.historyLength = first.historyLength + second.historyLength;
  }

  respond(strain: Float64Array, step: LawStep, at: number, response: LawResponse): void {
    const { fraction, scratch } = this;
    this.first.respond(strain, step, at, response);
    this.second.respond(strain, step, at + this.first.historyLength, scratch);
    blend(response.stress, scratch.stress, fraction);
    blend(response.tangent, scratch.tangent, fraction);
    response.energy = (1 - fraction) * response.energy + fraction * scratch.energy;
  }
}

function blend(target: Float64Array, other: Float64Array, share: number): void {
  for (let index = 0; index < target.length; index++) {
    target[index] = (1 - share) * target[index] + share * other[index];
  }
}

/** strain + factor · B jump */
function addJump(
  target: Float64Array,
  strain: Float64Array,
  factor: number,
  jump: Float64Array,
  normal: Float64Array,
): void {
  const ax = factor * jump[0];
  const ay = factor * jump[1];
  const az = factor * jump[2];
  target[0] = strain[0] + ax * normal[0];
  target[1] = strain[1] + ay * normal[1];
  target[2] = strain[2] + az * normal[2];
  target[3] = strain[3] + ROOT_HALF * (ay * normal[2] + az * normal[1]);
  target[4] = strain[4] + ROOT_HALF * (ax * normal[2] + az * normal[0]);
  target[5] = strain[5] + ROOT_HALF * (ax * normal[1] + ay * normal[0]);
}

/** (a·first + b·second) B, for two tables of `rows` rows of six. The result is 3 × `rows`. */
function tractionsOf(
  target: Float64Array,
  a: number,
  first: Float64Array,
  b: number,
  second: Float64Array,
  rows: number,
  normal: Float64Array,
): void {
  const nx = normal[0];
  const ny = normal[1];
  const nz = normal[2];
  for (let row = 0; row < rows; row++) {
    const at = 6 * row;
    const xx = a * first[at] + b * second[at];
    const yy = a * first[at + 1] + b * second[at + 1];
    const zz = a * first[at + 2] + b * second[at + 2];
    const yz = ROOT_HALF * (a * first[at + 3] + b * second[at + 3]);
    const xz = ROOT_HALF * (a * first[at + 4] + b * second[at + 4]);
    const xy = ROOT_HALF * (a * first[at + 5] + b * second[at + 5]);
    target[row] = xx * nx + xy * ny + xz * nz;
    target[rows + row] = xy * nx + yy * ny + yz * nz;
    target[2 * rows + row] = xz * nx + yz * ny + zz * nz;
  }
}

/** The acoustic tensor is symmetric, 3×3, and may be singular, as where both layers flow. */
function invertAcousticTensor(target: Matrix, matrix: Matrix): void {
  const shift = SHIFT * (matrix[0] + matrix[4] + matrix[8]);
  const xx = matrix[0] + shift;
  const yy = matrix[4] + shift;
  const zz = matrix[8] + shift;
  const xy = matrix[1];
  const xz = matrix[2];
  const yz = matrix[5];
  target[0] = yy * zz - yz * yz;
  target[1] = xz * yz - xy * zz;
  target[2] = xy * yz - yy * xz;
  target[3] = target[1];
  target[4] = xx * zz - xz * xz;
  target[5] = xy * xz - xx * yz;
  target[6] = target[2];
  target[7] = target[5];
  target[8] = xx * yy - xy * xy;
  const determinant = xx * target[0] + xy * target[1] + xz * target[2];
  const scale = determinant > 0 ? 1 / determinant : 0;
  for (let entry = 0; entry < 9; entry++) {
    target[entry] *= scale;
  }
}
