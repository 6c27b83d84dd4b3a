// The voxel solver's true and estimated errors on every reference cell, at each accuracy that the
// reference can test. Arguments choose accuracies and cases:
// `node bench/long/voxel-accuracy.bench.js 0.01 sc-30 channels`.

import { tensorDistance } from '#numerics/solvers/refinement';
import { homogenizeCell } from '#test/support/solve';
import { report, timed } from '../measure.js';
import { CASES, HARD_CASES } from '../voxel-cases.js';

const words = process.argv.slice(2);
const given = words.map(Number).filter((number) => number > 0);
const allCases = [...CASES, ...HARD_CASES];
const named = allCases.filter(({ id }) => words.includes(id));
const cases = named.length > 0 ? named : allCases;
const accuracies = given.length > 0 ? given : [0.01, 0.005, 0.001];
const percent = (share) => `${(100 * share).toFixed(2)} %`;

const results = [];
for (const accuracy of accuracies) {
  console.log(`\nAccuracy ${percent(accuracy)}: case, grid, true error, estimate, CPU seconds`);
  for (const { id, physics, cell, phases, expected, finestAccuracy = 0.005 } of cases) {
    if (accuracy >= finestAccuracy) {
      const { value, seconds } = timed(() => homogenizeCell(physics, cell, phases, { accuracy }));
      const { tensor, resolution, discretizationError: estimate, warning } = value;
      const error = tensorDistance(tensor, expected);
      const cells = [resolution, percent(error), percent(estimate), seconds.toFixed(2)];
      const note = warning ? 'warns' : error > accuracy ? 'MISSED' : '';
      console.log(id.padEnd(28), ...cells.map((text) => String(text).padStart(8)), note);
      results.push({ ratio: error / estimate, isMissed: error > accuracy && !warning });
    }
  }
}

const ratios = results.map(({ ratio }) => ratio).sort((a, b) => a - b);
const honest = ratios.filter((ratio) => ratio <= 2).length;
report('Runs', results.length);
report(
  'Runs beyond their accuracy with no warning',
  results.filter(({ isMissed }) => isMissed).length,
  '',
  { atMost: 0 },
);
report(
  'Runs whose true error is at most twice the estimate',
  (100 * honest) / results.length,
  '%',
  { atLeast: 95 },
);
report('True error over estimate: median', ratios[ratios.length >> 1]);
report('True error over estimate: largest', ratios.at(-1));
