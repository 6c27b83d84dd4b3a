// Stockham's self-sorting Fourier transform, down the columns of a table of complex vectors.
// It uses no global state. ../fourier-plan.ts writes the plan whose fields are read here.

import { add, addProduct, COMPLEX, mul, productDifference, productSum, sub, VECTOR } from './simd';

const PLAN_LENGTH: usize = 0;
const PLAN_PASS_COUNT: usize = 4;
const PLAN_STRIP_WIDTH: usize = 8;
const PLAN_SCRATCH: usize = 12;
const PLAN_PASSES: usize = 16;

const PASS_RADIX: usize = 0;
const PASS_TWIDDLES: usize = 4;
const PASS_ROOTS: usize = 8;
const PASS_BYTES: usize = 16;

/**
 * The forward transform, unscaled, of every column of a table whose rows are `width` bytes long
 * and `fromStride` apart. `to` may be `from`. For the inverse, swap the real and imaginary parts
 * before and after.
 */
export function transformColumns(
  plan: usize,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  width: usize,
): void {
  const stripWidth = load<usize>(plan, PLAN_STRIP_WIDTH);
  for (let offset: usize = 0; offset < width; offset += stripWidth) {
    const rest = min(stripWidth, width - offset);
    transformStrip(plan, from + offset, fromStride, to + offset, toStride, rest);
  }
}

/** The passes between the first and the last go to and fro between two buffers in the cache. */
function transformStrip(
  plan: usize,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  width: usize,
): void {
  const length = load<usize>(plan, PLAN_LENGTH);
  const passCount = load<usize>(plan, PLAN_PASS_COUNT);
  const scratch = load<usize>(plan, PLAN_SCRATCH);
  let source = from;
  let sourceStride = fromStride;
  let done: usize = 1;
  for (let index: usize = 0; index < passCount; index++) {
    const pass = plan + PLAN_PASSES + index * PASS_BYTES;
    const isLast = index === passCount - 1;
    const target = isLast ? to : scratch + (index & 1) * length * width;
    const targetStride = isLast ? toStride : width;
    runPass(pass, length, done, source, sourceStride, target, targetStride, width);
    done *= load<usize>(pass, PASS_RADIX);
    source = target;
    sourceStride = targetStride;
  }
}

/** `done` is the product of the radices of the earlier passes. */
function runPass(
  pass: usize,
  length: usize,
  done: usize,
  from: usize,
  fromStride: usize,
  to: usize,
  toStride: usize,
  width: usize,
): void {
  const radix = load<usize>(pass, PASS_RADIX);
  const blocks = length / (radix * done);
  const fromStep = blocks * done * fromStride;
  const toStep = done * toStride;
  // The rows of a block share their twiddle factors, so where they touch they are one long row.
  const rowsTouch = fromStride === width && toStride === width;
  const rows: usize = rowsTouch ? 1 : done;
  const bytes = rowsTouch ? done * width : width;
  for (let block: usize = 0; block < blocks; block++) {
    const twiddles: usize =
      block === 0 ? 0 : load<usize>(pass, PASS_TWIDDLES) + block * (radix - 1) * COMPLEX;
    for (let row: usize = 0; row < rows; row++) {
      const source = from + (block * done + row) * fromStride;
      const target = to + (block * done * radix + row) * toStride;
      if (radix === 4) {
        radix4(source, fromStep, target, toStep, bytes, twiddles);
      } else if (radix === 2) {
        radix2(source, fromStep, target, toStep, bytes, twiddles);
      } else if (radix === 3) {
        radix3(source, fromStep, target, toStep, bytes, twiddles);
      } else if (radix === 5) {
        radix5(source, fromStep, target, toStep, bytes, twiddles);
      } else if (radix === 1) {
        memory.copy(target, source, bytes);
      } else {
        const roots = load<usize>(pass, PASS_ROOTS);
        oddRadix(source, fromStep, target, toStep, bytes, twiddles, radix, roots);
      }
    }
  }
}

// The butterflies: short transforms across rows of complex vectors. Each reads its rows at `from`,
// `from + fromStep`, …, and writes the results, times their twiddle factors, to the rows at `to`,
// `to + toStep`, …. A row is `width` bytes. `twiddles` holds one complex vector for each output
// after the first, or is 0 where all factors are one.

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

function radix2(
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

function radix3(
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

function radix4(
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

function radix5(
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
function oddRadix(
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
