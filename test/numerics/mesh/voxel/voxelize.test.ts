import fc from 'fast-check';
import { expect, test } from 'vitest';
import { particleVolume } from '#numerics/geometry/form';
import { Solid } from '#numerics/geometry/solid';
import { Random } from '#numerics/math/random';
import { product } from '#numerics/math/vectors';
import { forEachPart, gridShape, regionFractions } from '#numerics/mesh/voxel/grid';
import { stepShare, varyingAxes } from '#numerics/mesh/voxel/labels';
import { shareBehindPlane, voxelize } from '#numerics/mesh/voxel/voxelize';
import { indicesOf } from '#test/numerics/solvers/voxel/plain';
import { imageOf, sphereCell } from '#test/numerics/solvers/voxel/support';

const SHAPES = [
  'sphere',
  'spheroid',
  'cylinder',
  'drilled-sphere',
  'crossed-spheroids',
  'drilled-spheroid',
  'fibre',
];
const SIZE = [1, 1.25, 0.8];

const across = (shape, more) => ({
  shape,
  center: [0.97, 0.06, 0.75],
  radius: 0.18,
  ...(shape !== 'fibre' && { rotation: [0.8, 0.2, 0.4, -0.4] }),
  ...more,
});

/** The midpoints of a box cut into 12³. */
const SAMPLES = Array.from({ length: 12 ** 3 }, (_, at) =>
  indicesOf(at, [12, 12]).map((index) => (index + 0.5) / 12),
);

test('the share behind a plane is the share of points behind it', () => {
  const reach = fc.double({ min: 0, max: 1, noNaN: true });
  fc.assert(
    fc.property(fc.double({ min: -1.5, max: 1.5, noNaN: true }), reach, reach, (level, a, b) => {
      const behind = SAMPLES.filter(
        ([x, y, z]) => level + a * (x - 0.5) + b * (y - 0.5) + (z - 0.5) < 0,
      );
      expect(
        Math.abs(shareBehindPlane(level, a, b, 1) - behind.length / SAMPLES.length),
      ).toBeLessThan(1 / 23);
      expect(shareBehindPlane(level, a, b, 1) + shareBehindPlane(-level, 1, a, b)).toBeCloseTo(
        1,
        12,
      );
    }),
    { seed: 1 },
  );
  expect(shareBehindPlane(0.5, 1, 1, 1)).toBeCloseTo(1 / 6, 14);
  expect(shareBehindPlane(0.5, 1, 1, 0)).toBeCloseTo(1 / 8, 14);
});

test.each(SHAPES)('a coated %s across a corner keeps its volume on any grid', (shape) => {
  const particle = across(shape, { coatingRatio: 0.1 });
  const solid = new Solid(particle);
  for (const resolution of [6, 15, 32]) {
    const [, coating, core] = regionFractions(
      voxelize({ size: SIZE, particles: [particle] }, gridShape(SIZE, resolution)),
    );
    expect((core * product(SIZE)) / particleVolume(particle, SIZE)).toBeCloseTo(1, 6);
    expect(coating / core / (solid.coated.volume / solid.volume - 1)).toBeCloseTo(1, 1);
  }
});

test.each(SHAPES)('the cut voxels of a %s hold what random points find', (shape) => {
  const particle = across(shape);
  const solid = new Solid(particle);
  const grid = voxelize({ size: SIZE, particles: [particle] }, gridShape(SIZE, 24));
  const random = new Random(1);
  const points = 400;
  let missed = 0;
  grid.voxels.forEach((content, voxel) => {
    const indices = indicesOf(voxel, grid.shape);
    const offsetAlong = (index, axis) => {
      const offset =
        ((index + random.uniform()) * SIZE[axis]) / grid.shape[axis] - particle.center[axis];
      return offset - SIZE[axis] * Math.round(offset / SIZE[axis]);
    };
    const tries = content < 0 ? points : 1;
    let inside = 0;
    for (let point = 0; point < tries; point++) {
      inside += Number(solid.levelSet(...indices.map(offsetAlong)) < 0);
    }
    let share = 0;
    forEachPart(grid, voxel, (region, fraction) => {
      share += region * fraction;
    });
    missed += Math.abs(share - inside / tries);
  });
  // The points' own scatter is about 0.012.
  expect(missed / grid.cuts.count).toBeLessThan(0.025);
});

test('the normals of a sphere point along its radii', () => {
  const cell = sphereCell(0.35);
  const grid = voxelize(cell, [20, 20, 20]);
  grid.voxels.forEach((content, voxel) => {
    if (content < 0) {
      const radius = indicesOf(voxel, grid.shape).map(
        (index, axis) => (index + 0.5) / 20 - cell.particles[0].center[axis],
      );
      const along = radius.reduce(
        (sum, part, axis) => sum + part * grid.cuts.normals[3 * ~content + axis],
        0,
      );
      expect(Math.abs(along) / Math.hypot(...radius)).toBeCloseTo(1, 6);
    }
  });
});

test('any box gets near-cubic voxels, in counts with the factors 2, 3 and 5', () => {
  expect(gridShape([2, 2, 2], 17)).toEqual([17, 17, 17]);
  expect(gridShape([1, 2, 4], 24)).toEqual([12, 24, 48]);
  expect(gridShape([1, 1.5, 0.75], 32)).toEqual([30, 45, 24]);
  expect(gridShape([7, 1, 4], 32, true)).toEqual([1, 16, 64]);
});

test('steps are where an interface turns', () => {
  const layers = imageOf([4, 6, 5], (_x, y) => y % 3);
  expect([stepShare(layers), varyingAxes(layers)]).toEqual([0, [false, true, false]]);
  const cube = imageOf([5, 5, 5], (...indices) => Number(Math.max(...indices) < 2));
  expect(stepShare(cube)).toBe((12 * 2) / 125);
});
