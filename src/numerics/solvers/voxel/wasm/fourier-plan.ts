// Writes the plans that kernels/fourier.ts follows.

/** The bytes of four complex numbers: four real parts, then four imaginary parts. */
export const COMPLEX_BYTES = 32;

const HEADER_BYTES = 16;
const PASS_BYTES = 16;
const LARGEST_BUTTERFLY = 5;

/** A strip of columns is transformed at a time, so that both buffers stay in the nearest cache. */
const STRIP_BYTES = 16 * 1024;
const MIN_STRIP_WIDTH = 768;

/** The bytes that the plan for `length` takes, its buffers included. A multiple of 32. */
export function fourierPlanBytes(length: number): number {
  return scratchOffset(length) + 2 * length * stripWidth(length);
}

/** Writes the plan at `address`, a multiple of 16. Any length will do; factors 2, 3, 5 are fast. */
export function writeFourierPlan(buffer: ArrayBuffer, address: number, length: number): void {
  const radices = radicesOf(length);
  const words = new Uint32Array(buffer, address, (HEADER_BYTES + PASS_BYTES * radices.length) / 4);
  words.set([length, radices.length, stripWidth(length), address + scratchOffset(length)]);
  const floats = new Float32Array(buffer, address, scratchOffset(length) / 4);
  let offset = words.byteLength;
  const append = (turns: number) => {
    floats.fill(Math.cos(2 * Math.PI * turns), offset / 4, offset / 4 + 4);
    floats.fill(Math.sin(2 * Math.PI * turns), offset / 4 + 4, offset / 4 + 8);
    offset += COMPLEX_BYTES;
  };
  let remaining = length;
  radices.forEach((radix, pass) => {
    const twiddles = address + offset;
    for (let block = 0; block < remaining / radix; block++) {
      for (let output = 1; output < radix; output++) {
        append((-block * output) / remaining);
      }
    }
    words.set([radix, twiddles, address + offset], (HEADER_BYTES + PASS_BYTES * pass) / 4);
    for (let root = 0; root < radix; root++) {
      append(root / radix);
    }
    remaining /= radix;
  });
}

/** The radix of each pass. A radix of 1 copies. */
function radicesOf(length: number): number[] {
  const radices: number[] = [];
  let rest = length;
  for (; rest % 4 === 0; rest /= 4) {
    radices.push(4);
  }
  for (let factor = 2; rest > 1; factor++) {
    for (; rest % factor === 0; rest /= factor) {
      radices.push(factor);
    }
  }
  // The general butterfly cannot work in place, so it never makes the only pass.
  const needsCopy = length === 1 || (radices.length === 1 && length > LARGEST_BUTTERFLY);
  return needsCopy ? [...radices, 1] : radices;
}

function stripWidth(length: number): number {
  const fitting = COMPLEX_BYTES * Math.floor(STRIP_BYTES / length / COMPLEX_BYTES);
  return Math.max(MIN_STRIP_WIDTH, fitting);
}

/** All passes together have fewer than `length` twiddle factors, and at most `length + 1` roots. */
function scratchOffset(length: number): number {
  const header = HEADER_BYTES + PASS_BYTES * radicesOf(length).length;
  return COMPLEX_BYTES * (Math.ceil(header / COMPLEX_BYTES) + 2 * length + 2);
}
