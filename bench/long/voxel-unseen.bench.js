// Is the voxel solver's estimate honest on cells that no constant of it was fitted to? Each seed
// draws a shape, a fraction and two materials. Finite elements give the true tensor.
// `node bench/long/voxel-unseen.bench.js 5 9` takes the seeds from 5 to 9.

import { homogenize } from 'rvesweep';
import { Random } from '#numerics/math/random';
import { errorOf, tensorOfRow } from '../fem-cases.js';
import { report } from '../measure.js';

const ACCURACIES = [0.01, 0.005];
const TRUE_ACCURACY = 0.0015;

const SHAPES = [
  { shape: 'sphere' },
  { shape: 'sphere', sizeDistribution: { lognormal: 0.25 } },
  { shape: 'spheroid', aspectRatio: 2.5 },
  { shape: 'spheroid', aspectRatio: 0.45 },
  { shape: 'cylinder', aspectRatio: 1.5 },
  { shape: 'drilled-sphere' },
  { shape: 'crossed-spheroids' },
  { shape: 'fibre' },
];

/** Every fifth seed conducts heat, and every seventh has voids. */
function campaignOf(seed) {
  const random = new Random(seed);
  const geometry = SHAPES[seed % SHAPES.length];
  const type = seed % 5 === 0 ? 'conduction' : 'elastic';
  const materialOf = (modulus) =>
    type === 'elastic' ? { E: modulus, nu: random.between(0.1, 0.45) } : { conductivity: modulus };
  const contrast = seed % 7 === 0 ? 0 : 10 ** random.between(-2, 2.3);
  const particles = {
    ...geometry,
    material: contrast === 0 ? 'void' : materialOf(contrast),
    count: 3 + random.below(3),
    volumeFraction: random.between(0.05, 0.25) * (geometry.shape === 'fibre' ? 2.2 : 1),
  };
  return { contrast, campaign: { seed, matrix: materialOf(1), particles, analysis: { type } } };
}

async function solve(campaign, settings) {
  const { row } = await homogenize({
    ...campaign,
    analysis: { ...campaign.analysis, ...settings },
  });
  if (row.status !== 'ok') {
    throw new Error(`seed ${campaign.seed}: ${row.reason}`);
  }
  return row;
}

const [first = 1, last = 60] = process.argv.slice(2).map(Number);
const percent = (share) => `${(100 * share).toFixed(2)} %`;
const runs = [];
console.log('Seed, case; then for each accuracy the grid, the true error and the estimate');
for (let seed = first; seed <= last; seed++) {
  const { contrast, campaign } = campaignOf(seed);
  const { shape, volumeFraction } = campaign.particles;
  const name = `${seed} ${campaign.analysis.type} ${shape} at ${volumeFraction.toFixed(2)}`;
  const truth = await solve(campaign, { solver: 'fem', accuracy: TRUE_ACCURACY });
  const outcomes = [];
  for (const accuracy of truth.warning ? [] : ACCURACIES) {
    const row = await solve(campaign, { accuracy });
    const error = errorOf(tensorOfRow(row).flat(), tensorOfRow(truth));
    const isMissed = error > accuracy && !row.warning;
    const note = row.warning ? ' warns' : isMissed ? ' MISSED' : '';
    runs.push({ ratio: error / row.discretizationError, isMissed });
    outcomes.push(`${row.resolution} ${percent(error)} ${percent(row.discretizationError)}${note}`);
  }
  const label = `${name}, contrast ${contrast.toPrecision(2)}`;
  console.log(label.padEnd(60), outcomes.join(' | ') || 'no true tensor');
}

const shareOf = (isCounted) => (100 * runs.filter(isCounted).length) / runs.length;
report('Runs', runs.length);
report('Runs beyond their accuracy with no warning', runs.filter((run) => run.isMissed).length);
const honest = shareOf(({ ratio }) => ratio <= 2);
report('Runs whose true error is at most twice the estimate', honest, '%', { atLeast: 95 });
report('True error over estimate: largest', Math.max(...runs.map(({ ratio }) => ratio)));
