// The voxel solver on one core: 30 spheres to 0.5 %, the cost of an iteration, and memory.

import { ELASTICITY } from '#numerics/materials/linear-law';
import { voxelize } from '#numerics/mesh/voxel/voxelize';
import { tensorDistance } from '#numerics/solvers/refinement';
import { mediumOf } from '#numerics/solvers/voxel/composite-voxels/medium';
import { solveGrid } from '#numerics/solvers/voxel/linear/solve-grid';
import { LinearSystem } from '#numerics/solvers/voxel/wasm/linear-system';
import { homogenizeCell } from '#test/support/solve';
import { fastestRun, medianRun, report, timed } from './measure.js';
import { SPHERES_30 } from './voxel-cases.js';
import { reportLargeGrid } from './voxel-memory.js';

const { cell, phases, expected } = SPHERES_30;

/**
 * Fields read or written in one iteration: 2 by the stencil, 4 on the way into Fourier space, 2 along
 * the third axis and 5 on the way out.
 */
const FIELD_PASSES = 13;

const fastest = (work) => fastestRun(() => timed(work), { seconds: 4 });

function toAccuracy() {
  const solve = () => homogenizeCell('elastic', cell, phases, { accuracy: 0.005 });
  const { value, seconds } = medianRun(solve, 41);
  const label = `30 spheres to 0.5 % (grids of ${value.resolution / 2} and ${value.resolution})`;
  report(`${label}, with voxelizing`, seconds, 's', { atMost: 0.2 });
  report('  estimated error', 100 * value.discretizationError, '%');
  report('  true error', 100 * tensorDistance(value.tensor, expected), '%', { atMost: 0.5 });
}

/** Bytes read and written in a second by a plain copy, far beyond the caches. */
function memoryBandwidth() {
  const [from, to] = [0, 1].map(() => new Uint8Array(2 ** 28).fill(1));
  return (2 * from.length) / fastest(() => to.set(from)).seconds;
}

function oneGrid(count, bandwidth) {
  const voxelizing = fastest(() => voxelize(cell, [count, count, count]));
  const grid = voxelizing.value;
  const medium = mediumOf(ELASTICITY, phases, grid.regions);
  const mixing = fastest(() => new LinearSystem(grid, medium));
  const system = new LinearSystem(grid, medium);
  const { kernel, layout, pairs, reference } = system;
  solveGrid(system, 0.01);
  const repeats = Math.ceil(2 ** 20 / count ** 3);
  const iterating = fastest(() => {
    for (let repeat = 0; repeat < repeats; repeat++) {
      kernel.precondition(layout.residual, layout.work, 1e-6, reference.coupling);
      kernel.updateDirection(layout.solutions[0], layout.direction, layout.work, 1e-6, 0.5);
      kernel.applyStencil(layout.direction, layout.work, false, false);
    }
  });
  const perVoxel = (seconds) => (1e9 * seconds) / count ** 3;
  const bytes = FIELD_PASSES * layout.fieldBytes + (layout.residual - layout.records);
  report(`${count}³: voxelizing`, perVoxel(voxelizing.seconds), 'ns a voxel');
  report(`${count}³: laminates and set-up`, perVoxel(mixing.seconds), 'ns a voxel');
  report(
    `${count}³: an iteration of six load cases`,
    perVoxel((pairs.length * iterating.seconds) / repeats),
    'ns a voxel',
  );
  report(
    `${count}³: its floor, were all fields in main memory`,
    perVoxel((pairs.length * bytes) / bandwidth),
    'ns a voxel',
  );
}

// First, since a child's peak of memory starts at its parent's.
reportLargeGrid(128, { atMost: 1 });
toAccuracy();
const bandwidth = memoryBandwidth();
report('Memory bandwidth', bandwidth / 1e9, 'GB/s');
for (const count of [32, 64, 128]) {
  oneGrid(count, bandwidth);
}
