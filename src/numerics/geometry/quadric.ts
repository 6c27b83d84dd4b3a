import { type Matrix, matrixOf } from '#numerics/math/matrices';
import type { Vec3 } from '#numerics/math/vectors';

/**
 * The region Σ (xᵢ / semiAxes[i])² ≤ 1 in a particle's frame.
 * A round tube has one infinite semi-axis, and a slab (two parallel planes) has two.
 */
export interface Quadric {
  kind: 'ellipsoid' | 'tube' | 'slab';
  semiAxes: Vec3;
}

/** Constructive solid geometry: the bodies' union, less the bores. A body intersects quadrics. */
export interface Construction {
  bodies: Quadric[][];
  bores: Quadric[];
}

type AxisIndex = 0 | 1 | 2;

export const AXES: readonly AxisIndex[] = [0, 1, 2];

function aboutAxis(axis: AxisIndex, along: number, across: number): Vec3 {
  return [axis === 0 ? along : across, axis === 1 ? along : across, axis === 2 ? along : across];
}

/** The spheroid of transverse semi-axis 1. */
export function unitSpheroid(axis: AxisIndex, aspectRatio: number): Quadric {
  return { kind: 'ellipsoid', semiAxes: aboutAxis(axis, aspectRatio, 1) };
}

export function tube(axis: AxisIndex, radius: number): Quadric {
  return { kind: 'tube', semiAxes: aboutAxis(axis, Infinity, radius) };
}

export function slab(axis: AxisIndex, halfWidth: number): Quadric {
  return { kind: 'slab', semiAxes: aboutAxis(axis, halfWidth, Infinity) };
}

export function scaleQuadric({ kind, semiAxes: [a, b, c] }: Quadric, factor: number): Quadric {
  return { kind, semiAxes: [a * factor, b * factor, c * factor] };
}

/** The matrix A for which the quadric, rotated by `rotation`, is xᵀ A x ≤ 1. */
export function quadraticForm({ semiAxes }: Quadric, rotation: Matrix): Matrix {
  return matrixOf(3, (row, column) => {
    let entry = 0;
    for (const axis of AXES) {
      entry += (rotation[3 * row + axis] * rotation[3 * column + axis]) / semiAxes[axis] ** 2;
    }
    return entry;
  });
}

/**
 * A level set, negative inside: the signed distance from a point in the particle's frame to the
 * tangent plane where the ray from the centre leaves the quadric. For spheres, tubes and slabs that
 * is the distance to the surface; for other ellipsoids it is so to first order, and never above it.
 * Writes the outward unit normal to `normal`, if given.
 */
export function quadricLevel(
  { semiAxes }: Quadric,
  x: number,
  y: number,
  z: number,
  normal?: Float64Array,
): number {
  const u = x / semiAxes[0];
  const v = y / semiAxes[1];
  const w = z / semiAxes[2];
  const gradientX = u / semiAxes[0];
  const gradientY = v / semiAxes[1];
  const gradientZ = w / semiAxes[2];
  const slope = Math.sqrt(gradientX * gradientX + gradientY * gradientY + gradientZ * gradientZ);
  if (slope === 0) {
    return levelAtCentre(semiAxes, normal);
  }
  if (normal !== undefined) {
    normal[0] = gradientX / slope;
    normal[1] = gradientY / slope;
    normal[2] = gradientZ / slope;
  }
  const stretch = Math.sqrt(u * u + v * v + w * w);
  return (stretch * (stretch - 1)) / slope;
}

function levelAtCentre(semiAxes: Vec3, normal?: Float64Array): number {
  const shortest = Math.min(semiAxes[0], semiAxes[1], semiAxes[2]);
  if (normal !== undefined) {
    normal.fill(0, 0, 3);
    normal[semiAxes.indexOf(shortest)] = 1;
  }
  return -shortest;
}
