import { COMPONENT_NAMES, tensorComponents, vonMises } from '#numerics/materials/mandel';
import type { GridFields } from '#numerics/mesh/fields';
import { geometryFields } from '#numerics/mesh/voxel/fields';
import type { VoxelGrid } from '#numerics/mesh/voxel/grid';
import type { NewtonSolver } from './newton.js';
import type { CellState } from './state.js';
import type { MaterialPoints } from './voxel-laws.js';

/** The local fields of a state. Strains are tensor components. */
export function loadingFields(grid: VoxelGrid, solver: NewtonSolver, state: CellState): GridFields {
  const count = grid.voxels.length;
  const strains = new Float32Array(6 * count);
  const stresses = new Float32Array(6 * count);
  const equivalents = new Float32Array(count);
  solver.inspect(state, (voxel, strain, { stress }) => {
    strains.set(tensorComponents(strain), 6 * voxel);
    stresses.set(tensorComponents(stress), 6 * voxel);
    equivalents[voxel] = vonMises(stress);
  });
  const components = [...COMPONENT_NAMES];
  const internal = [...solver.laws.points]
    .filter(([, { indices }]) => indices.length > 0)
    .map(([name, points]) => ({ name, values: meansByVoxel(points, state.history, count) }));
  const cellData = [
    ...geometryFields(grid),
    { name: 'strain', components, values: strains },
    { name: 'stress', components, values: stresses },
    { name: 'vonMises', values: equivalents },
    ...internal,
  ];
  return { kind: 'grid', size: grid.size, shape: grid.shape, cellData };
}

/** The mean over those parts of each voxel that have the variable; zero where none has. */
function meansByVoxel(
  { voxels, fractions, indices }: MaterialPoints,
  history: Float64Array,
  count: number,
) {
  const sums = new Float32Array(count);
  const shares = new Float32Array(count);
  voxels.forEach((voxel, part) => {
    sums[voxel] += fractions[part] * history[indices[part]];
    shares[voxel] += fractions[part];
  });
  return sums.map((sum, voxel) => sum && sum / shares[voxel]);
}
