import { COMPONENT_NAMES, tensorComponents, vonMises } from '../../materials/mandel.js';
import { geometryFields } from '../../mesh/voxel/fields.js';
import type { VoxelGrid } from '../../mesh/voxel/grid.js';
import type { GridFields } from '../fields.js';
import type { Equilibrium } from './equilibrium.js';
import type { CellState } from './state.js';
import type { Carriers } from './voxel-laws.js';

/** The local fields of a state. Strains are tensor components. */
export function loadingFields(
  grid: VoxelGrid,
  equilibrium: Equilibrium,
  state: CellState,
): GridFields {
  const count = grid.voxels.length;
  const strains = new Float32Array(6 * count);
  const stresses = new Float32Array(6 * count);
  const equivalents = new Float32Array(count);
  equilibrium.inspect(state, (voxel, strain, { stress }) => {
    strains.set(tensorComponents(strain), 6 * voxel);
    stresses.set(tensorComponents(stress), 6 * voxel);
    equivalents[voxel] = vonMises(stress);
  });
  const components = [...COMPONENT_NAMES];
  const internal = Object.entries(equilibrium.laws.carriers)
    .filter(([, { places }]) => places.length > 0)
    .map(([name, carriers]) => ({ name, values: meansByVoxel(carriers, state.history, count) }));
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
  { voxels, fractions, places }: Carriers,
  history: Float64Array,
  count: number,
) {
  const sums = new Float32Array(count);
  const shares = new Float32Array(count);
  voxels.forEach((voxel, part) => {
    sums[voxel] += fractions[part] * history[places[part]];
    shares[voxel] += fractions[part];
  });
  return sums.map((sum, voxel) => sum && sum / shares[voxel]);
}
