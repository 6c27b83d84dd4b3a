// The 30 cells for which Majewski et al. (2022) needed about a million DEM runs.

import { nearestGaps } from '#test/numerics/packing/validator';
import { report, timed } from '../measure.js';
import { generated, generatorOf, PAPER_CELL, PAPER_WINDOW } from '../packing-cases.js';

const WANTED = 30;

const generator = await generatorOf({
  particles: PAPER_CELL,
  filter: { packingRatio: PAPER_WINDOW, method: 'reject' },
});

let screened = 0;
const { value: cells, seconds } = timed(() => {
  const found = [];
  for (; found.length < WANTED; screened++) {
    if (generator.screen(screened).accepted) {
      found.push(generated(generator, screened).cell);
    }
  }
  return found;
});

function ratioByBruteForce(cell) {
  const { radius } = cell.particles[0];
  const growths = nearestGaps(cell).map((gap) => (1 + gap / 2 / radius) ** 3 - 1);
  const meanGrowth = growths.reduce((sum, growth) => sum + growth) / growths.length;
  return (meanGrowth * PAPER_CELL.volumeFraction) / (1 - PAPER_CELL.volumeFraction);
}

const misses = cells.map((cell) => Math.abs(ratioByBruteForce(cell) - PAPER_WINDOW.target));
report('30 cells of 30 spheres with 0.03 ± 1e-4, by rejection', seconds, 's', { atMost: 300 });
report('  candidates', screened / 1e6, 'million');
report('  largest distance from 0.03, by brute force', Math.max(...misses), '', {
  atMost: PAPER_WINDOW.tolerance,
});
