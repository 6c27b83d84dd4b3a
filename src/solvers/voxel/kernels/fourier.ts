// Stockham's self-sorting Fourier transform, down the columns of a table of complex vectors.
// It uses no global state. ../fourier-plan.ts writes the plan whose fields are read here.

import { oddRadix, radix2, radix3, radix4, radix5 } from './butterflies';
import { COMPLEX } from './simd';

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
