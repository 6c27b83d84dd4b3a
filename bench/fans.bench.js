// The voxel solver beside FANS (github.com/DataAnalyticsEngineering/FANS), on one core, for the six
// load cases of 30 spheres. It needs `FANS` and HDF5's `h5import` on the PATH.

import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ELASTICITY, lawToVoigt } from '#numerics/materials/linear-law';
import { stiffnessToVoigt } from '#numerics/materials/mandel';
import { moduliOf } from '#numerics/materials/properties';
import { matrixOf } from '#numerics/math/matrices';
import { voxelizeToFields } from '#numerics/mesh/voxel/fields';
import { gridOfImage } from '#numerics/mesh/voxel/grid';
import { tensorDistance } from '#numerics/solvers/refinement';
import { FIXED_TOLERANCE, homogenizeGrid } from '#numerics/solvers/voxel/linear/homogenize';
import { homogenizeCell } from '#test/support/solve';
import { fastestRun, report, timed } from './measure.js';
import { SPHERES_30 } from './voxel-cases.js';

const SAME_GRIDS = [32, 64, 128];
const SEARCHED_GRIDS = [16, 24, 32, 48, 64, 80, 96, 112, 128];
const ACCURACY = 0.005;

/** Both sides are timed alike. */
const REPEATS = { runs: 3, seconds: 10 };

/** FANS's Mandel order is 11 22 33 12 13 23. */
const FANS_ORDER = [0, 1, 2, 5, 4, 3];

/** One process that talks to nothing but itself. */
const ALONE = {
  OMP_NUM_THREADS: '1',
  OMPI_MCA_btl: 'self',
  OMPI_MCA_pml: 'ob1',
  OMPI_MCA_ess_singleton_isolated: '1',
  OMPI_MCA_oob_tcp_if_include: 'lo',
};

const { cell, phases, expected } = SPHERES_30;

/** FANS takes one phase for each voxel: the one that fills most of it. */
function imageAt(count) {
  const { size, shape, cellData } = voxelizeToFields(cell, count);
  return { size, shape, labels: cellData.find(({ name }) => name === 'label').values };
}

function writeMicrostructure(folder, count) {
  const { labels } = imageAt(count);
  const layout = [
    'PATH ms',
    'INPUT-CLASS UIN',
    'INPUT-SIZE 8',
    'RANK 3',
    `DIMENSION-SIZES ${count} ${count} ${count}`,
    'OUTPUT-CLASS UIN',
    'OUTPUT-SIZE 16',
  ];
  writeFileSync(join(folder, 'labels.bin'), labels);
  writeFileSync(join(folder, 'layout.txt'), `${layout.join('\n')}\n`);
  execFileSync('h5import', ['labels.bin', '-c', 'layout.txt', '-o', 'cell.h5'], { cwd: folder });
}

/** Its fastest settings that still give the stiffness: reduced integration and a loose residual. */
function fansInput() {
  const moduli = [phases.matrix, phases.families[0].material].map(({ elasticity }) =>
    moduliOf(elasticity),
  );
  const properties = {
    bulk_modulus: moduli.map(({ bulk }) => bulk),
    shear_modulus: moduli.map(({ shear }) => shear),
  };
  return {
    microstructure: { filepath: 'cell.h5', datasetname: '/ms', L: cell.size },
    problem_type: 'mechanical',
    strain_type: 'small',
    materials: [
      { phases: [0, 1], matmodel: 'LinearElasticIsotropic', material_properties: properties },
    ],
    FE_type: 'HEX8R',
    method: 'cg',
    error_parameters: {
      measure: 'L2',
      type: 'relative',
      tolerance: 1e-2,
    },
    n_it: 100,
    macroscale_loading: FANS_ORDER.map((loaded) => [
      FANS_ORDER.map((_, k) => Number(k === loaded)),
    ]),
    results: ['stress_average'],
  };
}

/** The time is FANS's own CPU clock around its iterations: no start-up, set-up, input or output. */
function runFans(count) {
  const folder = mkdtempSync(join(tmpdir(), 'rvesweep-fans-'));
  try {
    writeMicrostructure(folder, count);
    writeFileSync(join(folder, 'input.json'), JSON.stringify(fansInput()));
    const options = { cwd: folder, encoding: 'utf8', env: { ...process.env, ...ALONE } };
    const log = execFileSync('FANS', ['input.json', 'results.h5'], options);
    const times = [...log.matchAll(/# Total Time \.+ +(\S+)/g)].map(([, seconds]) =>
      Number(seconds),
    );
    const stresses = [...log.matchAll(/Effective Stress \.\. \((.*) \)/g)].map(([, row]) =>
      row.split(' ').map(Number),
    );
    if (times.length !== 6 || stresses.length !== 6) {
      throw new Error(`FANS did not report six load cases:\n${log}`);
    }
    const stiffness = stiffnessToVoigt(matrixOf(6, (i, j) => stresses[j][FANS_ORDER[i]]));
    return {
      seconds: times.reduce((sum, time) => sum + time),
      tensor: stiffness,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const timeFans = (count) => fastestRun(() => runFans(count), REPEATS);

function timeOurs(solve) {
  const { value, seconds } = fastestRun(() => timed(() => solve().tensor), REPEATS);
  return { seconds, tensor: value };
}

const solveCell = (settings) => homogenizeCell('elastic', cell, phases, settings);
const solveImage = (image) =>
  lawToVoigt(homogenizeGrid(ELASTICITY, gridOfImage(image), phases, FIXED_TOLERANCE));
const errorOf = ({ tensor }) => tensorDistance(tensor, expected);

function reportRun(label, run) {
  report(`${label}, true error ${(100 * errorOf(run)).toFixed(2)} %`, run.seconds, 's');
}

function compareOnGrid(count) {
  const fans = timeFans(count);
  const image = imageAt(count);
  const onImage = timeOurs(() => solveImage(image));
  const onCell = timeOurs(() => solveCell({ resolution: count }));
  reportRun(`${count}³: FANS`, fans);
  reportRun('  rvesweep on the same voxels', onImage);
  report('    ratio', fans.seconds / onImage.seconds, '×', { atLeast: 4 });
  report('    difference of the tensors', 100 * tensorDistance(onImage.tensor, fans.tensor), '%', {
    atMost: 0.1,
  });
  reportRun('  rvesweep with voxelizing and laminates', onCell);
  report('    ratio', fans.seconds / onCell.seconds, '×');
}

function compareToAccuracy() {
  const count =
    SEARCHED_GRIDS.find((one) => errorOf(runFans(one)) <= ACCURACY) ?? SEARCHED_GRIDS.at(-1);
  const fans = timeFans(count);
  const ours = timeOurs(() => solveCell({ accuracy: ACCURACY }));
  reportRun(`To 0.5 %: FANS on ${count}³`, fans);
  reportRun('  rvesweep with voxelizing and its estimate', ours);
  report('    ratio', fans.seconds / ours.seconds, '×', { atLeast: 100 });
  report('    our true error', 100 * errorOf(ours), '%', { atMost: 100 * ACCURACY });
}

const missing = ['FANS', 'h5import'].filter((tool) => spawnSync(tool, ['--version']).error);
if (missing.length > 0) {
  console.log(`Left out: ${missing.join(' and ')} must be on the PATH.`);
} else {
  SAME_GRIDS.forEach(compareOnGrid);
  compareToAccuracy();
}
