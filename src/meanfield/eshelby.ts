// Eshelby's (1957) solution for the spheroid (aspectRatio, 1, 1) in an isotropic medium.
// An infinite aspect ratio is a fibre.

import { type Matrix, matrixOf } from '../math/matrices.js';

/** Nearer to the sphere than this, the closed forms cancel and a series takes over. */
const SERIES_RANGE = 0.1;
const SERIES_TERMS = 20;

/** Mandel, 6×6: the strain of the inclusion per unit eigenstrain (Tandon and Weng 1984). */
export function eshelbyTensor(aspectRatio: number, poisson: number): Matrix {
  const { g, h, stretchedH } = shapeIntegrals(aspectRatio);
  const mu = 1 - 2 * poisson;
  const s11 = (4 * mu + 12) * (1 - g) - 4 * h;
  const s22 = 2 * mu * g + 3 - 1.5 * h;
  const s23 = 1 - 2 * mu * g - h / 2;
  const s21 = 2 * stretchedH - 2 * mu * g;
  const s12 = 2 * h - 4 * mu * (1 - g);
  const s66 = 2 * mu * (2 - g) + 2 * (stretchedH + h);
  const rows = [
    [s11, s12, s12, 0, 0, 0],
    [s21, s22, s23, 0, 0, 0],
    [s21, s23, s22, 0, 0, 0],
    [0, 0, 0, s22 - s23, 0, 0],
    [0, 0, 0, 0, s66, 0],
    [0, 0, 0, 0, 0, s66],
  ];
  return matrixOf(6, (row, column) => rows[row][column] / (8 * (1 - poisson)));
}

/** 3×3: the counterpart of Eshelby's tensor for conduction. */
export function depolarizationTensor(aspectRatio: number): Matrix {
  const { g } = shapeIntegrals(aspectRatio);
  return Float64Array.of(1 - g, 0, 0, 0, g / 2, 0, 0, 0, g / 2);
}

/** Tandon and Weng's g, with h = (3g − 2)/(α² − 1) and α²h, which stay finite for every α. */
function shapeIntegrals(alpha: number): { g: number; h: number; stretchedH: number } {
  if (alpha === Infinity) {
    return { g: 1, h: 0, stretchedH: 1 };
  }
  const q = alpha ** 2 - 1;
  const z = q / alpha ** 2;
  if (Math.abs(z) < SERIES_RANGE) {
    let stretchedH = 0;
    for (let k = 0; k < SERIES_TERMS; k++) {
      stretchedH += (6 * z ** k) / ((2 * k + 3) * (2 * k + 5));
    }
    return { g: (2 + z * stretchedH) / 3, h: stretchedH / alpha ** 2, stretchedH };
  }
  const root = Math.sqrt(Math.abs(q));
  const arc = q > 0 ? alpha * root - Math.acosh(alpha) : Math.acos(alpha) - alpha * root;
  const g = (alpha * arc) / root ** 3;
  return { g, h: (3 * g - 2) / q, stretchedH: (3 * g - 2) / z };
}
