// The distribution of the packing ratio in each ensemble, and how far steering reaches.

import { Moments } from '#numerics/statistics/moments';
import { report } from '../measure.js';
import { generatorOf, PAPER_CELL, PAPER_SHAPES } from '../packing-cases.js';

const ENSEMBLES = {
  rsa: { arrangement: 'rsa' },
  compaction: { arrangement: 'compaction' },
  'compaction, no sweeps': { arrangement: 'compaction', monteCarloSweeps: 0 },
};

async function reportRatios(label, particles, cells) {
  const { screen } = await generatorOf({ particles: { ...PAPER_CELL, ...particles } });
  const ratios = new Moments();
  for (let candidate = 0; candidate < cells; candidate++) {
    ratios.add(screen(candidate).packingRatio);
  }
  const figures = `${ratios.mean.toFixed(4)} ± ${ratios.deviation.toFixed(4)}`;
  console.log(`${label.padEnd(72)} ${figures} in ${cells} cells`);
}

for (const [name, fields] of Object.entries(ENSEMBLES)) {
  for (const count of [10, 20, 30]) {
    await reportRatios(`${count} spheres at 0.30, ${name}`, { count, ...fields }, 2000);
  }
}

for (const shape of PAPER_SHAPES.slice(1)) {
  await reportRatios(`30 of ${shape} at 0.30, random`, { shape }, 100);
}

for (const [label, particles, cells] of [
  ['30 drilled spheres at 0.30', { shape: 'drilled-sphere' }, 40],
  ['30 crossed spheroids at 0.30', { shape: 'crossed-spheroids' }, 10],
  ['200 spheres at 0.60', { count: 200, volumeFraction: 0.6 }, 5],
  ['100 fibres at 0.75', { shape: 'fibre', count: 100, volumeFraction: 0.75 }, 10],
]) {
  for (const monteCarloSweeps of [0, 100, 1000]) {
    await reportRatios(
      `${label}, ${monteCarloSweeps} sweeps`,
      { ...particles, monteCarloSweeps },
      cells,
    );
  }
}

for (const target of [0.005, 0.4, 0.45]) {
  const filter = { method: 'steer', packingRatio: { target, tolerance: 1e-4 } };
  const { screen } = await generatorOf({ particles: PAPER_CELL, filter });
  const arrived = Array.from({ length: 10 }, (_, k) => screen(k)).filter((each) => each.accepted);
  report(`30 spheres at 0.30 steered to ${target} ± 1e-4`, arrived.length, 'of 10 cells');
}
