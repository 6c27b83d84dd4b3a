// The figures of docs/validation.md for fibre sections and magnetostriction.

import { join } from 'node:path';
import { homogenize, loadCampaign } from 'rvesweep';
import { MU0 } from '#numerics/materials/magnetostriction';
import { ROOT } from '#test/support/outside';
import { readReference } from '#test/support/reference';
import { report } from '../measure.js';

const SECTION_SOLVERS = ['fem', 'rpim', 'fvdam'];
const INDICES = [0, 1, 2, 3, 4, 5];
const WITHIN_TOLERANCE = { atMost: 0.5 };

/** Every load at the fraction of Figs. 6 to 8, and the other fractions of Fig. 11. */
const PAPER_CASES = /^square-(0.35_|.*_-1MPa)/;

const entriesOf = (name) => readReference(name).entries;

const show = (label, values) =>
  console.log(`${label}: ${values.map((value) => Number(value.toPrecision(4))).join(', ')}`);

/** Solves one array of an example's materials. */
async function solveWith(example, arrangement, volumeFraction, analysis, options) {
  const { document } = await loadCampaign(join(ROOT, 'examples', example));
  const particles = { ...document.particles, arrangement, volumeFraction };
  return homogenize({ name: 'array', matrix: document.matrix, particles, analysis }, options);
}

async function carbonRow({ array, vf }, settings) {
  const arrangement = array === 'centred' ? 'centred-square' : array;
  const analysis = { type: 'elastic', ...settings };
  return (await solveWith('rodrigues-2018/table-2.yaml', arrangement, vf, analysis)).row;
}

function terfenolRamp({ vf, sigma11 = 0, dT = 0 }, h1, steps, options) {
  const load = { field: { h1 }, stress: { s11: `${sigma11} Pa` }, temperatureChange: dT, steps };
  const analysis = { type: 'magnetostriction', resolution: 48, load };
  return solveWith('li-magnetostriction/figure-5.yaml', 'square', vf, analysis, options);
}

/** In GPa. */
const stiffnessOf = (row) =>
  INDICES.map((i) => INDICES.map((j) => row[`c${Math.min(i, j) + 1}${Math.max(i, j) + 1}`] / 1e9));

function percentApart(row, C) {
  const errors = stiffnessOf(row).flatMap((values, i) =>
    values.map((value, j) => Math.abs(value - C[i][j]) / Math.sqrt(C[i][i] * C[j][j])),
  );
  return 100 * Math.max(...errors);
}

async function elasticArrays() {
  const arrays = entriesOf('fibres').filter(({ tolerance }) => tolerance === 'cell');
  const square = arrays.find(({ id }) => id === 'square-0.6');
  const byVoxels = [];
  for (const { inputs } of arrays) {
    byVoxels.push(await carbonRow(inputs, { solver: 'voxel' }));
  }
  const voxelErrors = byVoxels.map((row, index) => percentApart(row, arrays[index].expected.C));
  report('voxel, default accuracy: largest error', Math.max(...voxelErrors), '%');
  for (const solver of SECTION_SOLVERS) {
    const errors = { '32×32 cells': [], 'default accuracy': [], 'against voxels': [] };
    for (const [index, { inputs, expected }] of arrays.entries()) {
      const refined = await carbonRow(inputs, { solver });
      const fixed = await carbonRow(inputs, { solver, resolution: 32 });
      errors['32×32 cells'].push(percentApart(fixed, expected.C));
      errors['default accuracy'].push(percentApart(refined, expected.C));
      errors['against voxels'].push(percentApart(byVoxels[index], stiffnessOf(refined)));
      if (inputs.vf === 0.6) {
        const { e1, e2, nu12, nu23, g23 } = refined;
        const constants = [e1 / 1e9, e2 / 1e9, nu12, nu23, g23 / 1e9];
        show(`${solver}, ${inputs.array} at 0.6: E1, E2, nu12, nu23, G23`, constants);
      }
    }
    for (const [label, values] of Object.entries(errors)) {
      report(`${solver}, ${label}: largest error`, Math.max(...values), '%', WITHIN_TOLERANCE);
    }
    const coarse = await carbonRow(square.inputs, { solver, resolution: 20 });
    const fine = await carbonRow(square.inputs, { solver, resolution: 48 });
    const gain = percentApart(coarse, square.expected.C) / percentApart(fine, square.expected.C);
    const order = (2 * Math.log(gain)) / Math.log(fine.elements / coarse.elements);
    report(`${solver}: order of convergence`, order);
  }
}

async function referenceRamps() {
  const columns = {
    eps11: (row) => row.strain11,
    eps22: (row) => row.strain22,
    B1: (row) => row.b1,
    fibreMu0M1: (row) => MU0 * row.fibreM1,
    q11: (row) => row.q11,
    q12: (row) => row.q12,
    muR11: (row) => row.permeability11,
  };
  const ramps = entriesOf('magnetostriction').filter(({ id }) => PAPER_CASES.test(id));
  const errors = [];
  for (const { id, inputs, expected } of ramps) {
    // The law has no memory, so one step reaches any field.
    const { row } = await terfenolRamp(inputs, 20e3, 1);
    const { row: last } = await terfenolRamp(inputs, 200e3, 1);
    for (const [name, read] of Object.entries(columns)) {
      const peak = Math.max(...expected[name].map(Math.abs));
      const errorAt = (at) => Math.abs(read(at) - expected[name][inputs.H1.indexOf(at.h1)]) / peak;
      errors.push(errorAt(row), errorAt(last));
    }
    const figures = (at) => [
      1e6 * at.deltaStrain11,
      MU0 * at.fibreM1,
      at.fibreB1,
      at.b1,
      at.q11,
      at.permeability11,
    ];
    const names = 'deltaStrain11 (ppm), mu0 fibreM1, fibreB1, b1, q11, permeability11';
    show(`${id} at 20 kA/m: ${names}`, figures(row));
    show(`${id} at 200 kA/m`, figures(last));
  }
  report(
    'Ramps on 48×48 subcells: largest error',
    100 * Math.max(...errors),
    '%',
    WITHIN_TOLERANCE,
  );
}

async function localStrains() {
  const { fields } = await terfenolRamp({ vf: 0.35 }, 100e3, 1, { fields: true });
  const array = (name) => fields.cellData.find((data) => data.name === name).values;
  const strains = (phase, component) =>
    [...array('phase').keys()]
      .filter((quad) => array('phase')[quad] === phase)
      .map((quad) => 1e6 * array('strain')[6 * quad + component]);
  const extremes = [strains(1, 1)[0], Math.min(...strains(0, 1)), Math.max(...strains(0, 3))];
  show(
    'Fig. 9 (ppm): strain22 at the centre, least strain22 and largest strain23 outside',
    extremes,
  );
}

await elasticArrays();
await referenceRamps();
await localStrains();
