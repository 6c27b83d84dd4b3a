// The graded model: the time of one point, and Tables 1 and 2 of Teng et al. (2023) beside ours.

import { homogenize } from 'rvesweep';
import { gradedAnalysis } from '#analyses/graded/index';
import { readReference } from '#test/support/reference';
import { loadExample, printTable, signedPercent } from './example-run.js';
import { medianRun, report } from './measure.js';

const MEGA = 1e6;
const { cases } = readReference('graded');

const finelyStepped = await loadExample('teng-2023/table1', ['analysis.load.steps=500']);
const point = finelyStepped.points.at(-1);
const { seconds } = medianRun(() => gradedAnalysis.run({ point }), 9);
report('one graded point, 200 layers, 500 steps', 1000 * seconds, 'ms', { atMost: 50 });

/** `names` are those of the example's outer axis, as the reference cases spell them. */
async function rowsOf(table, names) {
  const campaign = await loadExample(`teng-2023/${table}`);
  const rows = [];
  for (const { index, analysis } of campaign.points) {
    const { row } = await homogenize(campaign, { point: index });
    const name = names[Math.floor((index * names.length) / campaign.points.length)];
    const heating = analysis.load.temperatureChange;
    const { expected } = cases.find(({ id }) => id === `${table}-${name}-dT${heating}`);
    const printed = expected.filter(({ source }) => source === 'paper');
    // The paper counts the free thermal strain into a secant at 1 MPa.
    const EOverallPaper = 1 / (MEGA / row.overallModulus + row.overallCte * heating);
    const sigma02 = row.offsetYieldStress / MEGA;
    rows.push({
      name: name.replace(/(\d+)pct/, 'linear, $1 %'),
      heating,
      ours: { EOverallPaper, sigma02, eps02Paper: sigma02 / EOverallPaper + 0.002 },
      paper: Object.fromEntries(printed.map(({ quantity, value }) => [quantity, value])),
    });
  }
  return rows;
}

function sideBySide(quantity, factor = 1) {
  return ({ paper, ours }) =>
    [paper, ours].map((values) => (factor * values[quantity]).toFixed(2)).join(' / ');
}

printTable(
  [
    ...(await rowsOf('table1', ['uniform', 'linear', 'quadratic', 'sigmoid'])),
    ...(await rowsOf('table2', ['5pct', '15pct', '25pct'])),
  ],
  {
    Profile: ({ name }) => name,
    'ΔT (K)': ({ heating }) => heating,
    'E (MPa)': sideBySide('EOverallPaper'),
    'σ0.2 (MPa)': sideBySide('sigma02'),
    'ε0.2 (%)': sideBySide('eps02Paper', 100),
    'Gap in σ0.2': ({ paper, ours }) => signedPercent(ours.sigma02 / paper.sigma02 - 1, 1),
  },
);

const { layers } = await homogenize(await loadExample('teng-2023/mo-sio2'));
const peak = layers.reduce((best, layer) => (layer.cte > best.cte ? layer : best));
report('Mo/SiO₂: the largest expansion', MEGA * peak.cte, 'ppm/K');
report('Mo/SiO₂: its position', peak.position);
report('Mo/SiO₂: the expansion of the last layer', MEGA * layers.at(-1).cte, 'ppm/K');
