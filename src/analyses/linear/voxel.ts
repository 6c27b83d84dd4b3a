import { MANDEL_WEIGHTS, stiffnessFromVoigt } from '../../materials/mandel.js';
import { hasExpansion } from '../../materials/properties.js';
import { apply, invert } from '../../math/matrices.js';
import { gridOfImage } from '../../mesh/voxel/grid.js';
import {
  type Homogenized,
  homogenizeCell,
  homogenizeGrid,
} from '../../solvers/voxel/homogenize.js';
import type { SampleInput } from '../analysis.js';
import type { LinearSettings, LinearSolver } from './solver.js';

export const voxelSolver: LinearSolver = {
  options: {},
  check: () => [],
  columns: () => [],
  cost({ analysis: { resolution = 32 } }) {
    return { seconds: 1e-6 * resolution ** 3, bytes: 200 * resolution ** 3 };
  },
  elastic(input) {
    const { tensor, thermalStress, ...solution } = homogenize(input);
    const stiffness = stiffnessFromVoigt(tensor);
    const relief = thermalStress.map((stress, k) => -stress * MANDEL_WEIGHTS[k]);
    const expansion = hasExpansion(input.point.phases)
      ? apply(invert(stiffness), relief)
      : undefined;
    return { ...solution, stiffness, expansion };
  },
  conduction(input) {
    const { tensor, ...solution } = homogenize(input);
    return { ...solution, conductivity: tensor };
  },
};

function homogenize({
  point: { analysis, phases },
  cell,
  image,
}: SampleInput<LinearSettings>): Homogenized {
  if (image !== undefined) {
    const solution = homogenizeGrid(analysis.type, gridOfImage(image), phases);
    return { ...solution, resolution: Math.max(...image.shape), discretizationError: null };
  }
  if (cell === undefined) {
    throw new Error('the voxel solver needs a cell or an image');
  }
  return homogenizeCell(analysis.type, cell, phases, analysis);
}
