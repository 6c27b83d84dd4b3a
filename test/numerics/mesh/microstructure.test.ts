import { expect, test } from 'vitest';
import { MATRIX_PHASE, particlePhase } from '#numerics/materials/material';
import { imageMicrostructure } from '#numerics/mesh/microstructure';
import { regionFractions } from '#numerics/mesh/voxel/grid';
import { imageOf } from '#test/numerics/solvers/voxel/support';

// One layer in three has label 2, and no voxel has label 1.
const layers = imageMicrostructure(imageOf([4, 6, 5], (_x, y) => (y % 3 ? 0 : 2), [8, 3, 5]));

test("an image's features are its labels and its shortest voxel edge", () => {
  expect(layers.phases()).toEqual([MATRIX_PHASE, particlePhase(1)]);
  expect(layers.thinnestFeature(new Map(), 0)).toBe(0.5);
});

test('a finer grid splits an image only where it varies, and cuts no voxel', () => {
  const grid = layers.voxelize(12);
  expect(grid.shape).toEqual([4, 12, 5]);
  expect([...regionFractions(grid)]).toEqual([2 / 3, 0, 1 / 3]);
  expect([grid.cuts.count, layers.cutDensity()]).toEqual([0, 0]);
});
