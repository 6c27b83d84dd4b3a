// Fig. 13 of Majewski et al. (2022) in full, by one `rvesweep run`; then checks of its method.

import { printTable, runExample, signedPercent } from '../example-run.js';
import { report } from '../measure.js';

const EXAMPLE = 'majewski-2022/fig13';
const MATRIX = { bulk: 75e9 / (3 - 6 * 0.3), shear: 75e9 / (2 + 2 * 0.3) };
const MODULI = Object.keys(MATRIX);
const TENSOR_ENTRY = /^c[1-6][1-6]$/;
const CHECK_ACCURACY = '0.2%';

const { tables, wallSeconds, cpuSeconds, computed } = await runExample(EXAMPLE);
const { summary, samples } = tables;
const ratioOf = (row) => row.filterPackingRatioTarget;
const largest = (rows, figure) => Math.max(...rows.map(figure));

/** The override that keeps only the points of these rows. */
function pointsLike(rows) {
  const pointOf = (row) => ({
    'particles.shape': row.shape,
    'filter.packingRatio.target': ratioOf(row),
  });
  return `points=${JSON.stringify(rows.map(pointOf))}`;
}

report('Cells solved', computed);
report('Cells in the point with fewest', Math.min(...summary.map(({ n }) => n)), '', {
  atLeast: 30,
});
report('Wall time', wallSeconds / 60, 'min', { atMost: 30 });
report('CPU time', cpuSeconds / 60, 'min');
const miss = largest(samples, (row) => Math.abs(row.packingRatio - ratioOf(row)));
report("Largest miss of a cell's packing ratio", miss, '', { atMost: 1e-4 });
const estimated = largest(samples, (row) => row.discretizationError);
report('Largest estimated discretization error', 100 * estimated, '%', { atMost: 1 });
console.log(`Ensemble: ${[...new Set(samples.map(({ ensemble }) => ensemble))]}`);

const halfWidth = (row, modulus) => row[`${modulus}High`] - row[`${modulus}Mean`];
const interval = (modulus) => (row) =>
  [row[`${modulus}Mean`], halfWidth(row, modulus)]
    .map((value) => (value / MATRIX[modulus]).toFixed(4))
    .join(' ± ');
const model = (column, modulus) => (row) =>
  `${(row[column] / MATRIX[modulus]).toFixed(4)} (${signedPercent(row[`${column}Deviation`], 1)})`;
printTable(summary, {
  Shape: (row) => row.shape,
  'Packing ratio': ratioOf,
  'K/Km': interval('bulk'),
  'K/Km, MRP': model('mrpBulk', 'bulk'),
  'G/Gm': interval('shear'),
  'G/Gm, MRP': model('mrpShear', 'shear'),
});

// The effect of the ratio is smaller than the accuracy, so the first cell of each shape's two
// outer ratios is solved again, finely: the grid's error must be much the same at both.
const ends = [...new Set(summary.map(({ shape }) => shape))].map((shape) => {
  const points = summary.filter((row) => row.shape === shape);
  return { shape, low: points[0], high: points.at(-1) };
});
const checked = ends.flatMap(({ low, high }) => [low, high]);
const check = await runExample(EXAMPLE, [
  'name=fig13-check',
  'samples=1',
  `analysis.accuracy=${CHECK_ACCURACY}`,
  pointsLike(checked),
]);
const cellsOf = (point) => ({
  coarse: samples.find((row) => row.point === point.point && row.sample === 0),
  fine: check.tables.samples[checked.indexOf(point)],
});
const gridError = (point, modulus) => {
  const { coarse, fine } = cellsOf(point);
  return coarse[modulus] / fine[modulus] - 1;
};
const tensorError = (point) => {
  const { coarse, fine } = cellsOf(point);
  return largest(
    Object.keys(fine).filter((name) => TENSOR_ENTRY.test(name)),
    (name) => {
      const [, i, j] = name;
      return Math.abs(coarse[name] - fine[name]) / Math.sqrt(fine[`c${i}${i}`] * fine[`c${j}${j}`]);
    },
  );
};
const against = `Largest difference of ${checked.length} cells from a solve to ${CHECK_ACCURACY}`;
report(`${against}, any entry`, 100 * largest(checked, tensorError), '%', { atMost: 1 });
for (const modulus of MODULI) {
  const error = largest(checked, (point) => Math.abs(gridError(point, modulus)));
  report(`${against}, ${modulus}`, 100 * error, '%', { atMost: 1 });
}

const gain = (column, { low, high }) => low[column] / high[column] - 1;
const simulatedGain = (modulus) => (pair) => {
  const margin = Math.hypot(halfWidth(pair.low, modulus), halfWidth(pair.high, modulus));
  const percent = ((100 * margin) / pair.high[`${modulus}Mean`]).toFixed(2);
  return `${signedPercent(gain(`${modulus}Mean`, pair))} ± ${percent}`;
};
const gridShare = (modulus) => (pair) =>
  signedPercent(gridError(pair.low, modulus) - gridError(pair.high, modulus));
printTable(ends, {
  Shape: ({ shape }) => shape,
  'Ratio falls': ({ low, high }) => `${ratioOf(high)} to ${ratioOf(low)}`,
  K: simulatedGain('bulk'),
  "K, the grid's part": gridShare('bulk'),
  'K, MRP': (pair) => signedPercent(gain('mrpBulk', pair)),
  G: simulatedGain('shear'),
  "G, the grid's part": gridShare('shear'),
  'G, MRP': (pair) => signedPercent(gain('mrpShear', pair)),
});

// The paper picks its cells by rejection, which is quick for spheres near their usual ratio.
const usual = summary.filter(
  (row) => row.shape === 'sphere' && [0.06, 0.09].includes(ratioOf(row)),
);
const filtered = await runExample(EXAMPLE, [
  'name=fig13-filtered',
  'filter.method=reject',
  pointsLike(usual),
]);
printTable(filtered.tables.summary, {
  'Spheres, by rejection': ratioOf,
  Candidates: (row) => row.candidates,
  'K/Km': interval('bulk'),
  'G/Gm': interval('shear'),
});
