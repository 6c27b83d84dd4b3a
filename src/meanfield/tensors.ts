import { isotropicPart, isotropicStiffness } from '../materials/mandel.js';
import { dot, identity, type Matrix, orderOf, scale } from '../math/matrices.js';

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
export interface SectionModuli {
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

/** The components of Majewski et al. (2022), Eqs. A.9 and B.1, about the x axis. */
export interface SymmetryComponents {
  /** Under a change of volume. */
  a0: number;
  /** Under a stretch along x at constant volume. */
  a1: number;
  /** Under the shear 23. */
  a2: number;
  /** Under the shear 12. */
  a3: number;
  /** Under the shear 23 turned by 45°. */
  a4: number;
  /** The stretch that a change of volume causes. */
  a12: number;
  /** The change of volume that the stretch causes. */
  a21: number;
}

const VOLUME = [1, 1, 1].map((entry) => entry / Math.sqrt(3));
const STRETCH = [2, -1, -1].map((entry) => entry / Math.sqrt(6));
const TURNED_SHEAR = [0, 1, -1].map((entry) => entry / Math.SQRT2);

/** `tensor` is Mandel, and need not be symmetric. */
export function symmetryComponents(tensor: Matrix): SymmetryComponents {
  const between = (left: number[], right: number[]) =>
    dot(
      left,
      [0, 6, 12].map((row) => dot(right, tensor.subarray(row, row + 3))),
    );
  return {
    a0: between(VOLUME, VOLUME),
    a1: between(STRETCH, STRETCH),
    a2: tensor[21],
    a3: tensor[35],
    a4: between(TURNED_SHEAR, TURNED_SHEAR),
    a12: Math.SQRT2 * between(STRETCH, VOLUME),
    a21: Math.SQRT2 * between(VOLUME, STRETCH),
  };
}
