// Each shape's formulas against its level set, and against plain counting of points.

import { describe, expect, test } from 'vitest';
import { Hull } from '#numerics/geometry/hull';
import { Solid } from '#numerics/geometry/solid';
import { Random } from '#numerics/math/random';
import { randomRotation } from '#numerics/math/rotations';
import { gapBetween, partsOf, solidVolume, support, turned } from '../packing/validator.js';

const FORMS = [
  { shape: 'sphere' },
  { shape: 'spheroid', aspectRatio: 5 },
  { shape: 'spheroid', aspectRatio: 0.2 },
  { shape: 'drilled-sphere' },
  { shape: 'drilled-sphere', boreRatio: 0.5 },
  { shape: 'crossed-spheroids' },
  { shape: 'crossed-spheroids', aspectRatio: 4 },
  { shape: 'drilled-spheroid' },
  { shape: 'drilled-spheroid', aspectRatio: 3, boreRatio: 0.5 },
  { shape: 'drilled-spheroid', boreRatio: 0.6, boreAxis: 'transverse' },
  { shape: 'cylinder', aspectRatio: 4 },
  { shape: 'cylinder', aspectRatio: 0.25 },
];

/** The powers of the root of x⁴ = x + 1 spread points evenly over a cube. */
const STRIDES = [1, 2, 3].map((power) => 1.2207440846057596 ** -power);

function evenPoints(count, halfEdges) {
  return Array.from({ length: count }, (_, index) =>
    STRIDES.map((stride, k) => halfEdges[k] * (2 * ((0.5 + index * stride) % 1) - 1)),
  );
}

function countedVolume(isInside, halfEdges, count = 60_000) {
  const inside = evenPoints(count, halfEdges).filter((point) => isInside(...point)).length;
  return (8 * halfEdges[0] * halfEdges[1] * halfEdges[2] * inside) / count;
}

/** Whether points are within `distance` of a part: in a plane through its axis, by 60 tangents. */
function withinTest(part, distance) {
  const inPlane = { ...part, axis: [1, 0, 0] };
  const tangents = Array.from({ length: 60 }, (_, k) => {
    const [cos, sin] = [Math.cos((k * Math.PI) / 118), Math.sin((k * Math.PI) / 118)];
    return { cos, sin, limit: support(inPlane, cos, sin, 0) + distance };
  });
  const { axis } = part;
  return (x, y, z) => {
    const along = Math.abs(axis[0] * x + axis[1] * y + axis[2] * z);
    const across = Math.sqrt(Math.max(0, x * x + y * y + z * z - along * along));
    return tangents.every(({ cos, sin, limit }) => along * cos + across * sin < limit);
  };
}

describe.for(FORMS.map((form) => [JSON.stringify(form), form]))('%s', ([, form]) => {
  const rotation = randomRotation(new Random(7));
  const particle = { ...form, radius: 0.3, center: [0, 0, 0], rotation };
  const solid = new Solid(particle);
  const upright = new Solid({ ...particle, rotation: undefined });

  test('has the volume that its level set encloses', () => {
    expect(solid.volume / solidVolume(particle)).toBeCloseTo(1, 10);
    const counted = countedVolume((...at) => upright.levelSet(...at) < 0, upright.halfExtents);
    expect(Math.abs(counted / solid.volume - 1)).toBeLessThan(0.01);
  });

  test('has a coating that its level set encloses, around the particle', () => {
    const { coated } = new Solid({ ...particle, rotation: undefined, coatingRatio: 0.1 });
    const counted = countedVolume((...at) => coated.levelSet(...at) < 0, coated.halfExtents);
    expect(Math.abs(counted / coated.volume - 1)).toBeLessThan(0.01);
    const sticksOut = (...at) => upright.levelSet(...at) < 0 && coated.levelSet(...at) >= 0;
    expect(countedVolume(sticksOut, upright.halfExtents, 5000)).toBe(0);
  });

  test('turns with its rotation, and just fits its bounding box', () => {
    for (const point of evenPoints(50, upright.halfExtents)) {
      expect(solid.levelSet(...turned(particle, point))).toBeCloseTo(
        upright.levelSet(...point),
        12,
      );
    }
    solid.halfExtents.forEach((extent, axis) => {
      const direction = [0, 1, 2].map((k) => (k === axis ? 1 : 0));
      const reaches = partsOf(particle).map((part) => support(part, ...direction));
      expect(extent).toBeCloseTo(Math.max(...reaches), 12);
    });
  });

  test("has a normal that is its level set's gradient on the surface", () => {
    const normal = new Float64Array(3);
    let checked = 0;
    for (let point of evenPoints(200, solid.halfExtents)) {
      for (let step = 0; step < 30; step++) {
        const level = solid.levelSet(...point, normal);
        point = point.map((at, k) => at - level * normal[k]);
      }
      const levelBeside = (axis, by) =>
        solid.levelSet(...point.map((at, k) => (k === axis ? at + by : at)));
      const bend = (axis) => Math.abs(levelBeside(axis, 1e-7) + levelBeside(axis, -1e-7));
      const isOnEdge = [0, 1, 2].some((axis) => bend(axis) > 1e-11);
      if (!isOnEdge) {
        solid.levelSet(...point, normal);
        normal.forEach((part, axis) => {
          expect((levelBeside(axis, 1e-7) - levelBeside(axis, -1e-7)) / 2e-7).toBeCloseTo(part, 5);
        });
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(30);
  });

  test('has the volume within a distance that counting gives', () => {
    const distance = 0.12;
    const parts = partsOf({ ...particle, rotation: undefined });
    const tests = parts.map((part) => withinTest(part, distance));
    const isNear = (x, y, z) => tests.some((isWithin) => isWithin(x, y, z));
    const halfEdges = upright.halfExtents.map((extent) => extent + distance);
    const exact = new Hull(particle, [1, 1, 1]).volumeWithin(distance);
    expect(Math.abs(countedVolume(isNear, halfEdges, 30_000) / exact - 1)).toBeLessThan(0.006);
  });

  test('is no farther from a point outside than its level set says', () => {
    const speck = partsOf({ shape: 'sphere', radius: 1e-9 });
    const halfEdges = solid.halfExtents.map((extent) => 2 * extent);
    for (const point of evenPoints(12, halfEdges)) {
      const distance = gapBetween(partsOf(particle), speck, point);
      if (distance > 0 && !form.shape.startsWith('drilled')) {
        expect(solid.levelSet(...point)).toBeLessThan(distance + 1e-8);
      }
      expect(distance <= 0 || solid.levelSet(...point) > 0).toBe(true);
    }
  });
});

test('a fibre is a disc at every x, with volumes per unit length', () => {
  const fibre = { shape: 'fibre', radius: 0.2, center: [0, 0, 0] };
  const normal = new Float64Array(3);
  expect(new Solid(fibre).levelSet(1e6, 0.3, -0.4, normal)).toBeCloseTo(0.3, 14);
  expect([...normal]).toEqual([0, expect.closeTo(0.6, 14), expect.closeTo(-0.8, 14)]);
  expect(new Solid(fibre).volume).toBeCloseTo(Math.PI * 0.04, 14);
  const coating = new Hull(fibre, [3, 1, 1]).coatingVolume(0.1, 'parallel');
  expect(coating).toBeCloseTo(3 * Math.PI * (0.09 - 0.04), 14);
});

test('a spheroid that is nearly a sphere has nearly its coating', () => {
  for (const aspectRatio of [1 - 1e-12, 1, 1 + 1e-12]) {
    const hull = new Hull({ shape: 'spheroid', aspectRatio, radius: 1 }, [1, 1, 1]);
    expect(hull.volumeWithin(1)).toBeCloseTo((32 * Math.PI) / 3, 9);
  }
});
