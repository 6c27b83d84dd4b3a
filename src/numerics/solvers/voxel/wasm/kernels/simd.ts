// Short names for arithmetic on four 32-bit floats. The compiler inlines them all.

/** The bytes of a vector. */
export const VECTOR: usize = 16;

/** The bytes of four complex numbers: a vector of real parts, then one of imaginary parts. */
export const COMPLEX: usize = 32;

function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** a·b + c·d */
function productSum(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** a·b − c·d */
function productDifference(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.sub(f32x4.mul(a, b), f32x4.mul(c, d));
}

/** sum + a·b */
function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** Long sums go on in f64 from here. */
function sumOfLanes(vector: v128): f64 {
  const low = <f64>f32x4.extract_lane(vector, 0) + <f64>f32x4.extract_lane(vector, 1);
  const high = <f64>f32x4.extract_lane(vector, 2) + <f64>f32x4.extract_lane(vector, 3);
  return low + high;
}

// Exported in a list, since the compiler warns of each `export function` that takes a vector.
export { add, addProduct, mul, productDifference, productSum, sub, sumOfLanes };
