// Hooke's law for laminates of isotropic solids, from the constants of ../isotropic-laminate.ts.

import { addStress, putPair, XX, XY, XZ, YX, YY, YZ, ZX, ZY, ZZ } from './components';
import { add, addProduct, mul, productSum, VECTOR } from './simd';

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

export { addLaminateThermalStress, laminateStress };
