// Fig. 16 of Majewski et al. (2022), and the SiC/Al of Teng et al. (2023) against full-field cells.

import { homogenize } from 'rvesweep';
import { loadExample, printTable, runExample, signedPercent } from '../example-run.js';
import { report } from '../measure.js';

const megapascals = (stress) => (stress / 1e6).toFixed(0);

async function curvesOf(example, set) {
  const campaign = await loadExample(example, set);
  const solved = [];
  for (const { index } of campaign.points) {
    solved.push(await homogenize(campaign, { point: index }));
  }
  return solved;
}

const fine = await curvesOf('majewski-2022/fig16');
const coarse = await curvesOf('majewski-2022/fig16', ['analysis.resolution=16']);
const onBothGrids = (step) => (shape) =>
  [coarse, fine].map((grid) => megapascals(grid[shape].curve[step].vonMises)).join(' / ');
printTable([...fine.keys()], {
  Shape: (shape) => fine[shape].row.shape,
  ...Object.fromEntries([8, 16, 24, 40].map((step) => [`ε23 = ${step / 2000}`, onBothGrids(step)])),
  'Damage at 0.02': (shape) => fine[shape].row.damage.toFixed(3),
});

/** The size of the axial stress at a compressive strain, between two rows of a curve. */
function stressAt(curve, strain) {
  const next = curve.findIndex(({ strain33 }) => strain33 <= strain);
  const [from, to] = [curve[next - 1], curve[next]];
  const share = (strain - from.strain33) / (to.strain33 - from.strain33);
  return -(from.stress33 + share * (to.stress33 - from.stress33));
}

const models = await curvesOf('teng-2023/sic-al', ['analysis.load.steps=400']);
const { tables, cpuSeconds } = await runExample('teng-2023/sic-al-cells');
const rows = tables.summary.flatMap((cells) =>
  [
    ['0.2 % offset', 'offsetYieldStress', ({ row }) => row.offsetYieldStress],
    ['at 2 % strain', 'peakStress', ({ curve }) => stressAt(curve, -0.02)],
  ].map(([name, column, ofModel]) => ({
    name,
    fraction: cells.volumeFraction,
    mean: cells[`${column}Mean`],
    halfWidth: cells[`${column}High`] - cells[`${column}Mean`],
    byNorm: models.filter(({ row }) => row.volumeFraction === cells.volumeFraction).map(ofModel),
  })),
);
const underNorm = (norm) => (row) =>
  `${megapascals(row.byNorm[norm])} (${signedPercent(row.byNorm[norm] / row.mean - 1, 0)})`;
printTable(rows, {
  Fraction: ({ fraction }) => fraction,
  'Stress (MPa)': ({ name }) => name,
  Cells: ({ mean, halfWidth }) => `${megapascals(mean)} ± ${megapascals(halfWidth)}`,
  '`ju-chen`': underNorm(0),
  '`teng`': underNorm(1),
});
const errors = tables.samples.map(({ discretizationError }) => discretizationError);
report('SiC/Al cells: largest estimated discretization error', 100 * Math.max(...errors), '%');
report('SiC/Al cells: CPU time', cpuSeconds, 's');
