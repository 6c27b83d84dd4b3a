/**
 * The share of a box that lies behind a plane (Scardovelli and Zaleski 2000). `level` is the signed
 * distance of the box's centre from the plane, and a, b, c are the box's edges times the absolute
 * components of the plane's normal.
 */
export function shareBehindPlane(level: number, a: number, b: number, c: number): number {
  const depth = (a + b + c) / 2 - Math.abs(level);
  if (depth <= 0) {
    return level < 0 ? 1 : 0;
  }
  const least = Math.min(a, b, c);
  const most = Math.max(a, b, c);
  const smaller = cornerShare(depth, least, Math.max(least, a + b + c - least - most), most);
  return level < 0 ? 1 - smaller : smaller;
}

/** The share within `depth` of a corner, for a ≤ b ≤ c and a depth short of the centre. */
function cornerShare(depth: number, a: number, b: number, c: number): number {
  if (depth >= a + b) {
    return (depth - (a + b) / 2) / c;
  }
  if (depth < a) {
    return (depth * depth * depth) / (6 * a * b * c);
  }
  const prism = (depth * (depth - a) + (a * a) / 3) / (2 * b * c);
  if (depth <= b) {
    return prism;
  }
  const beyondB = depth - b;
  const beyondC = Math.max(0, depth - c);
  return prism - (beyondB * beyondB * beyondB + beyondC * beyondC * beyondC) / (6 * a * b * c);
}
