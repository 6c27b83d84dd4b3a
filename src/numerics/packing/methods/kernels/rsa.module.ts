// Sequential addition of equal balls to the unit cube, draw for draw as in ../rsa.ts.
//
// Nearly every trial hits a ball. That is seen from the top 16 bits of the coordinates, whose
// differences wrap round as the box does, for four balls at a time. The rest are tested exactly.

const CAPACITY: i32 = 256;
const COARSE_UNITS: f64 = 65536;
/** Dropping the low bits moves a distance by less than √3 units. */
const COARSE_ERROR: f64 = 2;

// Each array has room for one vector past the last ball.
// One 32-bit lane a ball: x and y in its halves, and z alone.
const COARSE_XY = memory.data(4 * CAPACITY + 16, 16);
const COARSE_Z = memory.data(4 * CAPACITY + 16, 16);
// One double a ball.
const X = memory.data(8 * CAPACITY + 16, 16);
const Y = memory.data(8 * CAPACITY + 16, 16);
const Z = memory.data(8 * CAPACITY + 16, 16);
const TO_TRIAL = memory.data(8 * CAPACITY + 16, 16);
const NEAREST = memory.data(8 * CAPACITY + 16, 16);

export function capacity(): i32 {
  return CAPACITY;
}

/** Where `addBalls` leaves each ball's squared distance to the nearest centre. */
export function nearestAddress(): usize {
  return NEAREST;
}

/** Takes the state of a `Random`. Returns whether all balls were placed. */
export function addBalls(
  first: u32,
  second: u32,
  third: u32,
  counter: u32,
  count: i32,
  diameter: f64,
  gap: f64,
  patience: i32,
  trials: i32,
): bool {
  const surelyHit = Math.max(0, (diameter + gap) * COARSE_UNITS - COARSE_ERROR);
  const hitSquared = i32x4.splat(<u32>(surelyHit * surelyHit));
  let placed = 0;
  let failures = 0;
  for (let trial = 0; trial < trials && placed < count; trial++) {
    // Three steps of `Random.uniform` (sfc32), unrolled so that the state stays in registers.
    const x = first + second + counter;
    const thirdAfterX = rotl<u32>(third, 21) + x;
    const y = (second ^ (second >>> 9)) + 9 * third + counter + 1;
    const thirdAfterY = rotl<u32>(thirdAfterX, 21) + y;
    const z = ((9 * third) ^ ((9 * third) >>> 9)) + 9 * thirdAfterX + counter + 2;
    first = (9 * thirdAfterX) ^ ((9 * thirdAfterX) >>> 9);
    second = 9 * thirdAfterY;
    third = rotl<u32>(thirdAfterY, 21) + z;
    counter += 3;
    const coarseXY = (x >>> 16) | (y & 0xffff0000);
    const isHit = inline.always(hitsCoarsely(coarseXY, z >>> 16, placed, hitSquared));
    if (!isHit && addIfClear(uniform(x), uniform(y), uniform(z), placed, diameter, gap)) {
      storeCoarse(coarseXY, z >>> 16, placed);
      placed++;
      failures = 0;
    } else if (++failures === patience) {
      placed = 0;
      failures = 0;
    }
  }
  return placed === count;
}

function uniform(bits: u32): f64 {
  return (<f64>bits + 0.5) / 4294967296.0;
}

function hitsCoarsely(coarseXY: u32, coarseZ: u32, placed: i32, hitSquared: v128): bool {
  const trialXY = i32x4.splat(coarseXY);
  const trialZ = i32x4.splat(coarseZ);
  let least = i32x4.splat(-1);
  for (let byte: usize = 0; byte < <usize>(4 * placed); byte += 16) {
    const inPlane = i16x8.sub(v128.load(byte, COARSE_XY), trialXY);
    const inDepth = i16x8.sub(v128.load(byte, COARSE_Z), trialZ);
    const squared = i32x4.add(
      i32x4.dot_i16x8_s(inPlane, inPlane),
      i32x4.dot_i16x8_s(inDepth, inDepth),
    );
    least = i32x4.min_u(least, squared);
  }
  return v128.any_true(i32x4.lt_u(least, hitSquared));
}

/** The three lanes after the ball get copies of it, so that every vector holds only real balls. */
function storeCoarse(coarseXY: u32, coarseZ: u32, index: i32): void {
  v128.store(<usize>(4 * index), i32x4.splat(coarseXY), COARSE_XY);
  v128.store(<usize>(4 * index), i32x4.splat(coarseZ), COARSE_Z);
}

function addIfClear(x: f64, y: f64, z: f64, placed: i32, diameter: f64, gap: f64): bool {
  const end = <usize>(8 * placed);
  // A ball's own images are one edge away. Any spare lane is given that distance too.
  let least = f64x2.splat(1);
  for (let byte: usize = 0; byte < end; byte += 16) {
    const dx = nearestImage(v128.load(byte, X), x);
    const dy = nearestImage(v128.load(byte, Y), y);
    const dz = nearestImage(v128.load(byte, Z), z);
    let squared = f64x2.add(f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy)), f64x2.mul(dz, dz));
    if (byte + 8 === end) {
      squared = f64x2.replace_lane(squared, 1, 1);
    }
    v128.store(byte, squared, TO_TRIAL);
    least = f64x2.pmin(least, squared);
  }
  const nearest = Math.min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
  if (Math.sqrt(nearest) - diameter < gap) {
    return false;
  }
  for (let byte: usize = 0; byte < end; byte += 16) {
    v128.store(byte, f64x2.pmin(v128.load(byte, NEAREST), v128.load(byte, TO_TRIAL)), NEAREST);
  }
  store<f64>(end, x, X);
  store<f64>(end, y, Y);
  store<f64>(end, z, Z);
  store<f64>(end, nearest, NEAREST);
  return true;
}

function nearestImage(coordinates: v128, from: f64): v128 {
  const offsets = f64x2.sub(coordinates, f64x2.splat(from));
  return f64x2.sub(offsets, f64x2.nearest(offsets));
}
