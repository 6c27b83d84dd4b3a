// From the gradient row to the flux row. Each group of four voxels names a record, whose kind
// is in the two lowest bits of its address. ../records.ts states the kinds.

import { fluxRow, gradientRow, groupBytes, groupsX } from './layout';
import { add, addProduct, mul, productSum, sumOfLanes, VECTOR } from './simd';

// Offsets within a group of gradients or fluxes, for the first load case: XY is ∂ux/∂y, or σxy.

const LOAD_CASE: usize = 3 * VECTOR;
const XX: usize = 0;
const XY: usize = VECTOR;
const XZ: usize = 2 * VECTOR;
const YX: usize = 6 * VECTOR;
const YY: usize = 7 * VECTOR;
const YZ: usize = 8 * VECTOR;
const ZX: usize = 12 * VECTOR;
const ZY: usize = 13 * VECTOR;
const ZZ: usize = 14 * VECTOR;

const ISOTROPIC: usize = 0;
const GENERAL: usize = 1;
const LAMINATE: usize = 2;
const KIND_BITS: usize = 3;

const ISOTROPIC_THERMAL_STRESS: usize = 2 * VECTOR;
const GENERAL_THERMAL_STRESS: usize = 21 * VECTOR;

/** Hooke's law for both load cases of a row. Returns the sum of stress times strain. */
export function applyElasticity(records: usize): f64 {
  const step = groupBytes * 3;
  const groups = groupsX;
  let from = gradientRow;
  let to = fluxRow;
  let work = f32x4.splat(0);
  for (let group: usize = 0; group < groups; group++) {
    const record = load<usize>(records + 4 * group);
    for (let loadCase: usize = 0; loadCase <= LOAD_CASE; loadCase += LOAD_CASE) {
      if ((record & KIND_BITS) === ISOTROPIC) {
        work = add(work, isotropicStress(record, from + loadCase, to + loadCase));
      } else if ((record & KIND_BITS) === LAMINATE) {
        work = add(work, laminateStress(record - LAMINATE, from + loadCase, to + loadCase));
      } else {
        work = add(work, generalStress(record - GENERAL, from + loadCase, to + loadCase));
      }
    }
    from += step;
    to += step;
  }
  return sumOfLanes(work);
}

/** The record holds Lamé's λ and μ. */
function isotropicStress(record: usize, from: usize, to: usize): v128 {
  const shear = v128.load(record, VECTOR);
  const twiceShear = add(shear, shear);
  const e1 = v128.load(from, XX);
  const e2 = v128.load(from, YY);
  const e3 = v128.load(from, ZZ);
  const pressure = mul(v128.load(record), add(add(e1, e2), e3));
  const s1 = addProduct(pressure, twiceShear, e1);
  const s2 = addProduct(pressure, twiceShear, e2);
  const s3 = addProduct(pressure, twiceShear, e3);
  v128.store(to, s1, XX);
  v128.store(to, s2, YY);
  v128.store(to, s3, ZZ);
  const normalWork = addProduct(productSum(s1, e1, s2, e2), s3, e3);
  const e4 = add(v128.load(from, YZ), v128.load(from, ZY));
  const e5 = add(v128.load(from, XZ), v128.load(from, ZX));
  const e6 = add(v128.load(from, XY), v128.load(from, YX));
  const s4 = mul(shear, e4);
  const s5 = mul(shear, e5);
  const s6 = mul(shear, e6);
  putPair(to + YZ, to + ZY, s4);
  putPair(to + XZ, to + ZX, s5);
  putPair(to + XY, to + YX, s6);
  return add(normalWork, addProduct(productSum(s4, e4, s5, e5), s6, e6));
}

// biome-ignore lint/complexity/noStaticOnlyClass: @inline is valid syntax on methods alone
class Triangle {
  /** Entry (row, column) of a symmetric matrix, of which the lower triangle is stored by rows. */
  @inline static entry(record: usize, row: usize, column: usize): v128 {
    const high = max(row, column);
    return v128.load(record + (((high * (high + 1)) >> 1) + min(row, column)) * VECTOR);
  }

  /** Three entries of a row, from `column` on, times three values. */
  @inline static times(record: usize, row: usize, column: usize, a: v128, b: v128, c: v128): v128 {
    const first = mul(Triangle.entry(record, row, column), a);
    const second = addProduct(first, Triangle.entry(record, row, column + 1), b);
    return addProduct(second, Triangle.entry(record, row, column + 2), c);
  }
}

/** The record holds the Voigt stiffness. */
function generalStress(record: usize, from: usize, to: usize): v128 {
  const e1 = v128.load(from, XX);
  const e2 = v128.load(from, YY);
  const e3 = v128.load(from, ZZ);
  const e4 = add(v128.load(from, YZ), v128.load(from, ZY));
  const e5 = add(v128.load(from, XZ), v128.load(from, ZX));
  const e6 = add(v128.load(from, XY), v128.load(from, YX));
  const s1 = add(
    Triangle.times(record, 0, 0, e1, e2, e3),
    Triangle.times(record, 0, 3, e4, e5, e6),
  );
  const s2 = add(
    Triangle.times(record, 1, 0, e1, e2, e3),
    Triangle.times(record, 1, 3, e4, e5, e6),
  );
  const s3 = add(
    Triangle.times(record, 2, 0, e1, e2, e3),
    Triangle.times(record, 2, 3, e4, e5, e6),
  );
  const s4 = add(
    Triangle.times(record, 3, 0, e1, e2, e3),
    Triangle.times(record, 3, 3, e4, e5, e6),
  );
  const s5 = add(
    Triangle.times(record, 4, 0, e1, e2, e3),
    Triangle.times(record, 4, 3, e4, e5, e6),
  );
  const s6 = add(
    Triangle.times(record, 5, 0, e1, e2, e3),
    Triangle.times(record, 5, 3, e4, e5, e6),
  );
  v128.store(to, s1, XX);
  v128.store(to, s2, YY);
  v128.store(to, s3, ZZ);
  putPair(to + YZ, to + ZY, s4);
  putPair(to + XZ, to + ZX, s5);
  putPair(to + XY, to + YX, s6);
  const normalWork = addProduct(productSum(s1, e1, s2, e2), s3, e3);
  return add(normalWork, addProduct(productSum(s4, e4, s5, e5), s6, e6));
}

/** Adds to the flux row the stress of a unit rise in temperature, in the first load case. */
export function addThermalStress(records: usize): void {
  for (let group: usize = 0; group < groupsX; group++) {
    const record = load<usize>(records + 4 * group);
    const to = fluxRow + 3 * group * groupBytes;
    if ((record & KIND_BITS) === ISOTROPIC) {
      addStress(to + XX, v128.load(record + ISOTROPIC_THERMAL_STRESS));
      addStress(to + YY, v128.load(record + ISOTROPIC_THERMAL_STRESS));
      addStress(to + ZZ, v128.load(record + ISOTROPIC_THERMAL_STRESS));
    } else if ((record & KIND_BITS) === LAMINATE) {
      addLaminateThermalStress(record - LAMINATE, to);
    } else {
      const stress = record - GENERAL + GENERAL_THERMAL_STRESS;
      addStress(to + XX, v128.load(stress));
      addStress(to + YY, v128.load(stress + VECTOR));
      addStress(to + ZZ, v128.load(stress + 2 * VECTOR));
      addStress(to + YZ, v128.load(stress + 3 * VECTOR));
      addStress(to + ZY, v128.load(stress + 3 * VECTOR));
      addStress(to + XZ, v128.load(stress + 4 * VECTOR));
      addStress(to + ZX, v128.load(stress + 4 * VECTOR));
      addStress(to + XY, v128.load(stress + 5 * VECTOR));
      addStress(to + YX, v128.load(stress + 5 * VECTOR));
    }
  }
}

/** Fourier's law, without its sign, for both load cases of a row. Returns flux times gradient. */
export function applyConduction(records: usize): f64 {
  const fields = groupsX * 2;
  let work = f32x4.splat(0);
  for (let field: usize = 0; field < fields; field++) {
    const record = load<usize>(records + 4 * (field >> 1));
    const from = gradientRow + field * LOAD_CASE;
    const to = fluxRow + field * LOAD_CASE;
    const gx = v128.load(from, XX);
    const gy = v128.load(from, XY);
    const gz = v128.load(from, XZ);
    const isGeneral = (record & KIND_BITS) === GENERAL;
    const qx = isGeneral
      ? Triangle.times(record - GENERAL, 0, 0, gx, gy, gz)
      : mul(v128.load(record), gx);
    const qy = isGeneral
      ? Triangle.times(record - GENERAL, 1, 0, gx, gy, gz)
      : mul(v128.load(record), gy);
    const qz = isGeneral
      ? Triangle.times(record - GENERAL, 2, 0, gx, gy, gz)
      : mul(v128.load(record), gz);
    v128.store(to, qx, XX);
    v128.store(to, qy, XY);
    v128.store(to, qz, XZ);
    work = add(work, addProduct(productSum(qx, gx, qy, gy), qz, gz));
  }
  return sumOfLanes(work);
}

// The entries of a laminate's record.

const LAME: usize = 0;
const SHEAR: usize = VECTOR;
const ALPHA: usize = 2 * VECTOR;
const BETA: usize = 3 * VECTOR;
const GAMMA: usize = 4 * VECTOR;
const NORMAL_X: usize = 5 * VECTOR;
const NORMAL_Y: usize = 6 * VECTOR;
const NORMAL_Z: usize = 7 * VECTOR;
const THERMAL_UNIFORM: usize = 8 * VECTOR;
const THERMAL_RISE: usize = 9 * VECTOR;

/** σ = (λ tr ε + α q) I + 2μ ε + n⊗w + w⊗n, with q = n·ε·n and w = ½(α tr ε + β q) n + 2γ ε·n. */
function laminateStress(record: usize, from: usize, to: usize): v128 {
  const half = f32x4.splat(0.5);
  const nx = v128.load(record, NORMAL_X);
  const ny = v128.load(record, NORMAL_Y);
  const nz = v128.load(record, NORMAL_Z);
  const e1 = v128.load(from, XX);
  const e2 = v128.load(from, YY);
  const e3 = v128.load(from, ZZ);
  const e4 = add(v128.load(from, YZ), v128.load(from, ZY));
  const e5 = add(v128.load(from, XZ), v128.load(from, ZX));
  const e6 = add(v128.load(from, XY), v128.load(from, YX));
  const trace = add(add(e1, e2), e3);

  // v = 2 ε·n
  const vx = addProduct(productSum(e6, ny, e5, nz), add(e1, e1), nx);
  const vy = addProduct(productSum(e6, nx, e4, nz), add(e2, e2), ny);
  const vz = addProduct(productSum(e5, nx, e4, ny), add(e3, e3), nz);
  const q = mul(half, addProduct(productSum(vx, nx, vy, ny), vz, nz));

  const alpha = v128.load(record, ALPHA);
  const pressure = productSum(v128.load(record, LAME), trace, alpha, q);
  const along = mul(half, productSum(alpha, trace, v128.load(record, BETA), q));
  const gamma = v128.load(record, GAMMA);
  const wx = productSum(along, nx, gamma, vx);
  const wy = productSum(along, ny, gamma, vy);
  const wz = productSum(along, nz, gamma, vz);

  const shear = v128.load(record, SHEAR);
  const s1 = addTwice(pressure, productSum(shear, e1, nx, wx));
  const s2 = addTwice(pressure, productSum(shear, e2, ny, wy));
  const s3 = addTwice(pressure, productSum(shear, e3, nz, wz));
  v128.store(to, s1, XX);
  v128.store(to, s2, YY);
  v128.store(to, s3, ZZ);
  const normalWork = addProduct(productSum(s1, e1, s2, e2), s3, e3);
  const s4 = addProduct(productSum(ny, wz, nz, wy), shear, e4);
  const s5 = addProduct(productSum(nx, wz, nz, wx), shear, e5);
  const s6 = addProduct(productSum(nx, wy, ny, wx), shear, e6);
  putPair(to + YZ, to + ZY, s4);
  putPair(to + XZ, to + ZX, s5);
  putPair(to + XY, to + YX, s6);
  return add(normalWork, addProduct(productSum(s4, e4, s5, e5), s6, e6));
}

function addTwice(sum: v128, term: v128): v128 {
  return add(sum, add(term, term));
}

/** Adds uniform · I + rise · n⊗n. */
function addLaminateThermalStress(record: usize, to: usize): void {
  const uniform = v128.load(record, THERMAL_UNIFORM);
  const rise = v128.load(record, THERMAL_RISE);
  const nx = v128.load(record, NORMAL_X);
  const ny = v128.load(record, NORMAL_Y);
  const nz = v128.load(record, NORMAL_Z);
  addStress(to + XX, addProduct(uniform, rise, mul(nx, nx)));
  addStress(to + YY, addProduct(uniform, rise, mul(ny, ny)));
  addStress(to + ZZ, addProduct(uniform, rise, mul(nz, nz)));
  addStress(to + YZ, mul(rise, mul(ny, nz)));
  addStress(to + ZY, mul(rise, mul(ny, nz)));
  addStress(to + XZ, mul(rise, mul(nx, nz)));
  addStress(to + ZX, mul(rise, mul(nx, nz)));
  addStress(to + XY, mul(rise, mul(nx, ny)));
  addStress(to + YX, mul(rise, mul(nx, ny)));
}

function putPair(first: usize, second: usize, stress: v128): void {
  v128.store(first, stress);
  v128.store(second, stress);
}

function addStress(to: usize, stress: v128): void {
  v128.store(to, add(v128.load(to), stress));
}
