// Short Fourier transforms across rows of complex vectors. Each reads its rows at `from`,
// `from + fromStep`, …, and writes the results, times their twiddle factors, to the rows at `to`,
// `to + toStep`, …. A row is `width` bytes. `twiddles` holds one complex vector for each output
// after the first, or is 0 where all factors are one.

import { add, addProduct, COMPLEX, mul, productDifference, productSum, sub, VECTOR } from './simd';

const SIN_60: f32 = 0.8660254037844386;
const COS_72: f32 = 0.30901699437494745;
const SIN_72: f32 = 0.9510565162951535;
const COS_144: f32 = -0.8090169943749475;
const SIN_144: f32 = 0.5877852522924731;

function real(at: usize): v128 {
  return v128.load(at);
}

function imaginary(at: usize): v128 {
  return v128.load(at, VECTOR);
}

function put(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, VECTOR);
}

// biome-ignore lint/complexity/noStaticOnlyClass: @inline is valid syntax on methods alone
class Output {
  /** Stores the output number `index`, from 1, times its twiddle factor. */
  @inline static put(at: usize, re: v128, im: v128, twiddles: usize, index: usize): void {
    if (twiddles === 0) {
      put(at, re, im);
    } else {
      const cosine = real(twiddles + (index - 1) * COMPLEX);
      const sine = imaginary(twiddles + (index - 1) * COMPLEX);
      put(at, productDifference(re, cosine, im, sine), productSum(re, sine, im, cosine));
    }
  }
}

export function radix2(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  width: usize,
  twiddles: usize,
): void {
  for (let offset: usize = 0; offset < width; offset += COMPLEX) {
    const a = from + offset;
    const b = a + fromStep;
    const aRe = real(a);
    const aIm = imaginary(a);
    const bRe = real(b);
    const bIm = imaginary(b);
    put(to + offset, add(aRe, bRe), add(aIm, bIm));
    Output.put(to + offset + toStep, sub(aRe, bRe), sub(aIm, bIm), twiddles, 1);
  }
}

export function radix3(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  width: usize,
  twiddles: usize,
): void {
  const minusHalf = f32x4.splat(-0.5);
  const sine = f32x4.splat(SIN_60);
  for (let offset: usize = 0; offset < width; offset += COMPLEX) {
    const a = from + offset;
    const b = a + fromStep;
    const c = b + fromStep;
    const sumRe = add(real(b), real(c));
    const sumIm = add(imaginary(b), imaginary(c));
    const oddRe = mul(sine, sub(real(b), real(c)));
    const oddIm = mul(sine, sub(imaginary(b), imaginary(c)));
    const evenRe = addProduct(real(a), minusHalf, sumRe);
    const evenIm = addProduct(imaginary(a), minusHalf, sumIm);
    const out = to + offset;
    put(out, add(real(a), sumRe), add(imaginary(a), sumIm));
    Output.put(out + toStep, add(evenRe, oddIm), sub(evenIm, oddRe), twiddles, 1);
    Output.put(out + 2 * toStep, sub(evenRe, oddIm), add(evenIm, oddRe), twiddles, 2);
  }
}

export function radix4(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  width: usize,
  twiddles: usize,
): void {
  for (let offset: usize = 0; offset < width; offset += COMPLEX) {
    const a = from + offset;
    const b = a + fromStep;
    const c = b + fromStep;
    const d = c + fromStep;
    const evenSumRe = add(real(a), real(c));
    const evenSumIm = add(imaginary(a), imaginary(c));
    const evenGapRe = sub(real(a), real(c));
    const evenGapIm = sub(imaginary(a), imaginary(c));
    const oddSumRe = add(real(b), real(d));
    const oddSumIm = add(imaginary(b), imaginary(d));
    const oddGapRe = sub(real(b), real(d));
    const oddGapIm = sub(imaginary(b), imaginary(d));
    let out = to + offset;
    put(out, add(evenSumRe, oddSumRe), add(evenSumIm, oddSumIm));
    out += toStep;
    Output.put(out, add(evenGapRe, oddGapIm), sub(evenGapIm, oddGapRe), twiddles, 1);
    out += toStep;
    Output.put(out, sub(evenSumRe, oddSumRe), sub(evenSumIm, oddSumIm), twiddles, 2);
    out += toStep;
    Output.put(out, sub(evenGapRe, oddGapIm), add(evenGapIm, oddGapRe), twiddles, 3);
  }
}

export function radix5(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  width: usize,
  twiddles: usize,
): void {
  const cos72 = f32x4.splat(COS_72);
  const sin72 = f32x4.splat(SIN_72);
  const cos144 = f32x4.splat(COS_144);
  const sin144 = f32x4.splat(SIN_144);
  for (let offset: usize = 0; offset < width; offset += COMPLEX) {
    const a = from + offset;
    const b = a + fromStep;
    const c = b + fromStep;
    const d = c + fromStep;
    const e = d + fromStep;
    const nearSumRe = add(real(b), real(e));
    const nearSumIm = add(imaginary(b), imaginary(e));
    const nearGapRe = sub(real(b), real(e));
    const nearGapIm = sub(imaginary(b), imaginary(e));
    const farSumRe = add(real(c), real(d));
    const farSumIm = add(imaginary(c), imaginary(d));
    const farGapRe = sub(real(c), real(d));
    const farGapIm = sub(imaginary(c), imaginary(d));
    const aRe = real(a);
    const aIm = imaginary(a);
    const out = to + offset;
    put(out, add(aRe, add(nearSumRe, farSumRe)), add(aIm, add(nearSumIm, farSumIm)));

    let evenRe = add(aRe, productSum(cos72, nearSumRe, cos144, farSumRe));
    let evenIm = add(aIm, productSum(cos72, nearSumIm, cos144, farSumIm));
    let oddRe = productSum(sin72, nearGapRe, sin144, farGapRe);
    let oddIm = productSum(sin72, nearGapIm, sin144, farGapIm);
    Output.put(out + toStep, add(evenRe, oddIm), sub(evenIm, oddRe), twiddles, 1);
    Output.put(out + 4 * toStep, sub(evenRe, oddIm), add(evenIm, oddRe), twiddles, 4);

    evenRe = add(aRe, productSum(cos144, nearSumRe, cos72, farSumRe));
    evenIm = add(aIm, productSum(cos144, nearSumIm, cos72, farSumIm));
    oddRe = productDifference(sin144, nearGapRe, sin72, farGapRe);
    oddIm = productDifference(sin144, nearGapIm, sin72, farGapIm);
    Output.put(out + 2 * toStep, add(evenRe, oddIm), sub(evenIm, oddRe), twiddles, 2);
    Output.put(out + 3 * toStep, sub(evenRe, oddIm), add(evenIm, oddRe), twiddles, 3);
  }
}

/**
 * Any odd radix, by the defining sum, for images whose lengths have larger prime factors.
 * `roots` holds the cosine and sine of 2πk/radix. It cannot work in place.
 */
export function oddRadix(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  width: usize,
  twiddles: usize,
  radix: usize,
  roots: usize,
): void {
  for (let output: usize = 0; output * 2 < radix; output++) {
    for (let offset: usize = 0; offset < width; offset += COMPLEX) {
      let evenRe = real(from + offset);
      let evenIm = imaginary(from + offset);
      let oddRe = f32x4.splat(0);
      let oddIm = f32x4.splat(0);
      let turn: usize = 0;
      let near = from + offset + fromStep;
      let far = from + offset + (radix - 1) * fromStep;
      while (near < far) {
        turn += output;
        turn = turn < radix ? turn : turn - radix;
        const cosine = real(roots + turn * COMPLEX);
        const sine = imaginary(roots + turn * COMPLEX);
        evenRe = addProduct(evenRe, cosine, add(real(near), real(far)));
        evenIm = addProduct(evenIm, cosine, add(imaginary(near), imaginary(far)));
        oddRe = addProduct(oddRe, sine, sub(real(near), real(far)));
        oddIm = addProduct(oddIm, sine, sub(imaginary(near), imaginary(far)));
        near += fromStep;
        far -= fromStep;
      }
      const out = to + offset;
      if (output === 0) {
        put(out, evenRe, evenIm);
      } else {
        const mirror = radix - output;
        Output.put(out + output * toStep, add(evenRe, oddIm), sub(evenIm, oddRe), twiddles, output);
        Output.put(out + mirror * toStep, sub(evenRe, oddIm), add(evenIm, oddRe), twiddles, mirror);
      }
    }
  }
}
