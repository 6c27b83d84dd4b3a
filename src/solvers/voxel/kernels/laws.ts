// From the gradient row to the flux row. Each group of four voxels names a record, whose kind
// is in the two lowest bits of its address. ../record-writer.ts states the kinds.

import { addStress, LOAD_CASE, putPair, XX, XY, XZ, YX, YY, YZ, ZX, ZY, ZZ } from './components';
import { addLaminateThermalStress, laminateStress } from './laminate-law';
import { fluxRow, gradientRow, groupBytes, groupsX } from './layout';
import { add, addProduct, mul, productSum, sumOfLanes, VECTOR } from './simd';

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
