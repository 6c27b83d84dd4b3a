// Hill's polarization tensor P of the spheroid (aspectRatio, 1, 1), in Mandel form: Eshelby's tensor
// times the medium's compliance. The medium is orthotropic in the spheroid's axes, or more symmetric.
// An infinite aspect ratio is a fibre.

import { INDEX_PAIRS, isotropicPart } from '#numerics/materials/mandel';
import { elasticityOf } from '#numerics/materials/properties';
import {
  combine,
  identity,
  invert,
  type Matrix,
  matrixOf,
  multiply,
  orderOf,
  scale,
} from '#numerics/math/matrices';
import { cofactorsOf } from '#numerics/math/symmetric3';
import { isIsotropicTensor } from './tensors.js';

/**
 * The polar rule is uniform in the logarithm of the slope, on which scale the integrand is smooth
 * however slender the spheroid and however anisotropic the medium.
 */
const LOG_SLOPE = { from: -22, to: 11, step: 0.2 };

/** In a quadrant. Two are exact for a medium that is symmetric about x. */
const AZIMUTHS = { axisymmetric: 2, general: 24 };

/** The mean strain of a spheroid of `particle` in an endless `medium`, per far-field strain. */
export function diluteConcentration(particle: Matrix, aspectRatio: number, medium: Matrix): Matrix {
  const disturbance = multiply(hillTensor(aspectRatio, medium), combine(1, particle, -1, medium));
  return invert(combine(1, identity(orderOf(medium)), 1, disturbance));
}

export function hillTensor(aspectRatio: number, medium: Matrix): Matrix {
  if (!isIsotropicTensor(medium)) {
    return integrateHillTensor(aspectRatio, medium);
  }
  if (orderOf(medium) === 3) {
    return scale(1 / medium[0], depolarizationTensor(aspectRatio));
  }
  const { nu } = elasticityOf(isotropicPart(medium));
  return multiply(eshelbyTensor(aspectRatio, nu), invert(medium));
}

/** The mean of the medium's Green operator over the spheroid's normals, in one octant. */
function integrateHillTensor(aspectRatio: number, medium: Matrix): Matrix {
  const addGreen = orderOf(medium) === 6 ? addElasticGreen : addConductionGreen;
  const azimuths = isAxisymmetric(medium) ? AZIMUTHS.axisymmetric : AZIMUTHS.general;
  const sum = new Float64Array(medium.length);
  let totalWeight = 0;
  for (let azimuth = 0; azimuth < azimuths; azimuth++) {
    const angle = ((azimuth + 0.5) * Math.PI) / (2 * azimuths);
    const normal = [0, Math.cos(angle), Math.sin(angle)];
    for (const { slope, weight } of POLAR_RULE) {
      normal[0] = slope / aspectRatio;
      addGreen(sum, medium, normal, weight);
      totalWeight += weight;
    }
  }
  return scale(1 / totalWeight, sum);
}

const POLAR_RULE = Array.from(
  { length: Math.round((LOG_SLOPE.to - LOG_SLOPE.from) / LOG_SLOPE.step) },
  (_, node) => {
    const slope = Math.exp(LOG_SLOPE.from + node * LOG_SLOPE.step);
    return { slope, weight: slope / (1 + slope ** 2) ** 1.5 };
  },
);

function isAxisymmetric(medium: Matrix): boolean {
  const agree = (first: number, second: number) =>
    Math.abs(first - second) <= 1e-10 * Math.abs(first);
  if (orderOf(medium) === 3) {
    return agree(medium[4], medium[8]);
  }
  return (
    agree(medium[7], medium[14]) &&
    agree(medium[1], medium[2]) &&
    agree(medium[28], medium[35]) &&
    agree(medium[7], medium[8] + medium[21])
  );
}

function addConductionGreen(sum: Matrix, medium: Matrix, normal: number[], weight: number): void {
  const [x, y, z] = normal;
  const factor = weight / (medium[0] * x * x + medium[4] * y * y + medium[8] * z * z);
  sum[0] += factor * x * x;
  sum[4] += factor * y * y;
  sum[8] += factor * z * z;
}

/** Adds the orthotropic entries of sym(n ⊗ K⁻¹ ⊗ n), where K is the acoustic tensor. */
function addElasticGreen(sum: Matrix, medium: Matrix, normal: number[], weight: number): void {
  const [x, y, z] = normal;
  const [g23, g13, g12] = [medium[21] / 2, medium[28] / 2, medium[35] / 2];
  const k11 = medium[0] * x * x + g12 * y * y + g13 * z * z;
  const k22 = g12 * x * x + medium[7] * y * y + g23 * z * z;
  const k33 = g13 * x * x + g23 * y * y + medium[14] * z * z;
  const k23 = (medium[8] + g23) * y * z;
  const k13 = (medium[2] + g13) * x * z;
  const k12 = (medium[1] + g12) * x * y;
  const cofactors = cofactorsOf([k11, k22, k33, k23, k13, k12]);
  const factor = weight / (k11 * cofactors[0] + k12 * cofactors[5] + k13 * cofactors[4]);
  for (let axis = 0; axis < 3; axis++) {
    sum[7 * axis] += factor * cofactors[axis] * normal[axis] ** 2;
    const shear = 3 + axis;
    const [i, j] = INDEX_PAIRS[shear];
    const coupling = factor * cofactors[shear] * normal[i] * normal[j];
    const sliding = factor * (cofactors[i] * normal[j] ** 2 + cofactors[j] * normal[i] ** 2);
    sum[6 * i + j] += coupling;
    sum[6 * j + i] += coupling;
    sum[7 * shear] += sliding / 2 + coupling;
  }
}

/** Nearer to the sphere than this, the closed forms cancel and a series takes over. */
const SERIES_RANGE = 0.1;
const SERIES_TERMS = 20;

/** Eshelby's (1957) tensor in an isotropic medium, in the form of Tandon and Weng (1984). */
function eshelbyTensor(aspectRatio: number, poisson: number): Matrix {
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
function depolarizationTensor(aspectRatio: number): Matrix {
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
