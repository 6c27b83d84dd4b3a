/** A place or an offset in the section: y, z. */
export type Vec2 = readonly [number, number];

export function plus(a: Vec2, b: Vec2): Vec2 {
  return [a[0] + b[0], a[1] + b[1]];
}

export function minus(a: Vec2, b: Vec2): Vec2 {
  return [a[0] - b[0], a[1] - b[1]];
}

export function times(factor: number, a: Vec2): Vec2 {
  return [factor * a[0], factor * a[1]];
}

export function lerp(from: Vec2, to: Vec2, share: number): Vec2 {
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

export function inner(a: Vec2, b: Vec2): number {
  return a[0] * b[0] + a[1] * b[1];
}

export function cross(a: Vec2, b: Vec2): number {
  return a[0] * b[1] - a[1] * b[0];
}

export function lengthOf(a: Vec2): number {
  return Math.sqrt(inner(a, a));
}

/** The whole numbers of periods nearest to an offset. */
export function periodsIn(offset: Vec2, size: Vec2): Vec2 {
  return [Math.round(offset[0] / size[0]) + 0, Math.round(offset[1] / size[1]) + 0];
}

/** The shortest offset that differs from this one by whole periods. */
export function nearestImage(offset: Vec2, size: Vec2): Vec2 {
  const [alongY, alongZ] = periodsIn(offset, size);
  return [offset[0] - alongY * size[0], offset[1] - alongZ * size[1]];
}
