// Generating and screening cells, on one core. Packing ratios are part of every time.

import { faultsOf } from '#test/numerics/packing/validator';
import { medianRun, report, timed } from './measure.js';
import { generated, generatorOf, PAPER_CELL, PAPER_SHAPES, PAPER_WINDOW } from './packing-cases.js';

function screeningRate({ screen }, candidates) {
  const screenAll = () => {
    for (let candidate = 0; candidate < candidates; candidate++) {
      screen(candidate);
    }
  };
  return candidates / medianRun(screenAll, 3).seconds;
}

const SCREENED = {
  sphere: { candidates: 10_000, atLeast: 15_000 },
  spheroid: { candidates: 150, atLeast: 300 },
};

for (const shape of PAPER_SHAPES) {
  const { candidates = 20, atLeast } = SCREENED[shape] ?? {};
  const generator = await generatorOf({ particles: { ...PAPER_CELL, shape } });
  const method = generated(generator, 0).values.packingMethod;
  const rate = screeningRate(generator, candidates);
  report(`30 of ${shape} at 0.30, by ${method}`, rate, 'candidates/s', { atLeast });
}

const steered = await generatorOf({
  particles: PAPER_CELL,
  filter: { packingRatio: PAPER_WINDOW, method: 'steer' },
});
const steering = timed(() => Array.from({ length: 30 }, (_, k) => generated(steered, k)));
report('30 cells of 30 spheres steered to 0.03 ± 1e-4', steering.seconds, 's', { atMost: 2 });

const dense = await generatorOf({ particles: { count: 10_000, volumeFraction: 0.6 } });
const { value, seconds } = timed(() => generated(dense, 0));
report('10,000 spheres at 0.60, with 100 Monte Carlo sweeps', seconds, 's', { atMost: 10 });
report('  faults found by brute force', faultsOf(value.cell, dense.recipe).length, '', {
  atMost: 0,
});
