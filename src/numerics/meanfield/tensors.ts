import { isotropicPart, isotropicStiffness } from '#numerics/materials/mandel';
import { dot, identity, type Matrix, orderOf, scale } from '#numerics/math/matrices';

const ROUNDING = 1e-10;

/** The distance between two tensors, over the norm of the first. */
export function relativeDistance(first: Matrix, second: Matrix): number {
  let squares = 0;
  for (let index = 0; index < first.length; index++) {
    squares += (first[index] - second[index]) ** 2;
  }
  return squares === 0 ? 0 : Math.sqrt(squares / dot(first, first));
}

/** For a Mandel stiffness or a 3×3 conductivity. */
export function isIsotropicTensor(tensor: Matrix): boolean {
  const nearest =
    orderOf(tensor) === 6
      ? isotropicStiffness(isotropicPart(tensor))
      : scale((tensor[0] + tensor[4] + tensor[8]) / 3, identity(3));
  return relativeDistance(tensor, nearest) < ROUNDING;
}

/** The moduli that govern a stiffness across the x axis, about which it is symmetric. */
interface SectionModuli {
  /** In plane strain. */
  bulk: number;
  shear: number;
  axialShear: number;
}

export function sectionModuli(stiffness: Matrix): SectionModuli {
  return {
    bulk: (stiffness[7] + stiffness[8]) / 2,
    shear: stiffness[21] / 2,
    axialShear: stiffness[35] / 2,
  };
}

/** `stiffness` with its moduli across the x axis replaced. */
export function withSectionModuli(stiffness: Matrix, moduli: SectionModuli): Matrix {
  const result = stiffness.slice();
  result[7] = result[14] = moduli.bulk + moduli.shear;
  result[8] = result[13] = moduli.bulk - moduli.shear;
  result[21] = 2 * moduli.shear;
  result[28] = result[35] = 2 * moduli.axialShear;
  return result;
}

const VOLUME = [1, 1, 1].map((entry) => entry / Math.sqrt(3));
const STRETCH = [2, -1, -1].map((entry) => entry / Math.sqrt(6));
const TURNED_SHEAR = [0, 1, -1].map((entry) => entry / Math.SQRT2);

/** Majewski et al. (2022), Eqs. A.9 and B.1, about x. `tensor` is Mandel, maybe unsymmetric. */
export function symmetryComponents(tensor: Matrix) {
  const rows = [0, 6, 12].map((start) => tensor.subarray(start, start + 3));
  const times = (load: number[]) => rows.map((row) => dot(load, row));
  return {
    /** Under a change of volume. */
    a0: dot(VOLUME, times(VOLUME)),
    /** Under a stretch along x at constant volume. */
    a1: dot(STRETCH, times(STRETCH)),
    /** Under the shear 23. */
    a2: tensor[21],
    /** Under the shear 12. */
    a3: tensor[35],
    /** Under the shear 23 turned by 45°. */
    a4: dot(TURNED_SHEAR, times(TURNED_SHEAR)),
    /** The stretch that a change of volume causes. */
    a12: Math.SQRT2 * dot(STRETCH, times(VOLUME)),
    /** The change of volume that the stretch causes. */
    a21: Math.SQRT2 * dot(VOLUME, times(STRETCH)),
  };
}
