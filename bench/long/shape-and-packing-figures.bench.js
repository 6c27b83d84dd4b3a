// The examples for Figs. 2, 7, 8 and 10 to 12 of Majewski et al. (2022), in full, with the figures
// that bear on what the paper says of each. Its Table 2 is in mean-field.bench.js.

import { printTable, runExample, signedPercent } from '../example-run.js';
import { report } from '../measure.js';

const METAL_SHEAR = 75e9 / (2 + 2 * 0.3);

async function summaryOf(figure) {
  const { tables, cpuSeconds } = await runExample(`majewski-2022/${figure}`);
  console.log(`\n### ${figure}`);
  report('CPU time', cpuSeconds, 's');
  report('Points with a warning', tables.summary.filter(({ warning }) => warning).length);
  return tables.summary;
}

const overMetal = (column) => (row) => (row[column] / METAL_SHEAR).toFixed(3);
const particlesOf = (row) => (row.materialE > row.matrixE ? 'stiff' : 'soft');

function byShape(rows) {
  const shapes = [...new Set(rows.map(({ shape }) => shape))];
  return shapes.map((shape) => rows.filter((row) => row.shape === shape));
}

/** The deviation of largest size among the rows. */
function farthest(column) {
  const farther = (first, second) => (Math.abs(second) > Math.abs(first) ? second : first);
  return (rows) => signedPercent(rows.map((row) => row[`${column}Deviation`]).reduce(farther), 1);
}

const SPHERE_MODELS = {
  'Mori-Tanaka': overMetal('moriTanakaShear'),
  MRP: overMetal('mrpShear'),
  'MRP(3-GSC, SC)': overMetal('mrpGscShear'),
};

printTable(await summaryOf('fig2a'), {
  Particles: particlesOf,
  'Packing ratio': (row) => row.filterPackingRatioTarget,
  Cells: (row) =>
    `${overMetal('shearMean')(row)} ± ${((row.shearHigh - row.shearMean) / METAL_SHEAR).toFixed(3)}`,
  ...SPHERE_MODELS,
});

const fig2b = await summaryOf('fig2b');
printTable(
  fig2b.filter(({ volumeFraction }) => [0.3, 0.5, 0.7].includes(volumeFraction)),
  {
    Particles: particlesOf,
    Fraction: (row) => row.volumeFraction,
    G1: overMetal('g1Mean'),
    G2: overMetal('g2Mean'),
    ...SPHERE_MODELS,
  },
);

printTable(await summaryOf('fig7'), {
  Shape: (row) => row.shape,
  Particles: (row) => row.count,
  Mean: (row) => row.packingRatioMean.toFixed(4),
  'Standard deviation': (row) => row.packingRatioStd.toFixed(4),
});

for (const figure of ['fig8a', 'fig8b']) {
  const errors = (await summaryOf(figure)).flatMap((row) =>
    ['0', '1', '2', '3', '12', '21'].map(
      (k) => Math.abs(row[`a${k}Mean`] - row[`eshelbyA${k}Mean`]) / row.eshelbyA0Mean,
    ),
  );
  report("Largest error of a component, over Eshelby's a0", 100 * Math.max(...errors), '%', {
    atMost: 0.5,
  });
}

const cellAndMrp = (name) => (row) =>
  `${overMetal(`g${name}Mean`)(row)} / ${overMetal(`mrpG${name}`)(row)}`;
const fig10 = await summaryOf('fig10');
printTable(
  fig10.filter(({ volumeFraction }) => [0.1, 0.3, 0.45].includes(volumeFraction)),
  {
    Shape: (row) => row.shape,
    Fraction: (row) => row.volumeFraction,
    ...Object.fromEntries([1, 2, 3, 4].map((name) => [`G${name}`, cellAndMrp(name)])),
  },
);

const MRP_DEVIATIONS = {
  'MRP, K': farthest('mrpBulk'),
  'MRP, G1': farthest('mrpG1'),
  'MRP, G2': farthest('mrpG2'),
};
const atThirtyPercent = (column) => (rows) =>
  overMetal(column)(rows.find(({ volumeFraction }) => volumeFraction === 0.3));
printTable(byShape(await summaryOf('fig11')), {
  Shape: ([{ shape }]) => shape,
  'G at 0.3': atThirtyPercent('shearMean'),
  'G1 at 0.3': atThirtyPercent('g1Mean'),
  'G2 at 0.3': atThirtyPercent('g2Mean'),
  ...MRP_DEVIATIONS,
});

printTable(byShape(await summaryOf('fig12')), {
  Shape: ([{ shape }]) => shape,
  ...MRP_DEVIATIONS,
});
