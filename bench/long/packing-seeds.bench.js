// Dense and oriented cells for 20 seeds each. Every cell is checked by brute force.

import { faultsOf, tensorError } from '#test/numerics/packing/validator';
import { report, timed } from '../measure.js';
import { generatorOf, PAPER_CELL, PAPER_SHAPES } from '../packing-cases.js';

const SEEDS = 20;
const TENSOR = [0.7, 0.2, 0.1];
const SLENDER = { shape: 'spheroid', aspectRatio: 5, count: 150 };
const SHORT_FIBRES = {
  shape: 'cylinder',
  aspectRatio: 20,
  volumeFraction: 0.2,
  orientation: { tensor: TENSOR },
};
const MAT = { shape: 'cylinder', aspectRatio: 10, volumeFraction: 0.3, orientation: 'planar' };

const CASES = [
  ['200 spheres at 0.62', { count: 200, volumeFraction: 0.62 }],
  ...PAPER_SHAPES.map((shape) => [`30 of ${shape} at 0.30`, { ...PAPER_CELL, shape }]),
  ['150 spheroids of aspect 5 at 0.20', { ...SLENDER, volumeFraction: 0.2 }],
  ['150 spheroids of aspect 5 at 0.40', { ...SLENDER, volumeFraction: 0.4 }],
  ['30 cylinders of aspect 20 at 0.20, with a tensor', { ...SHORT_FIBRES, count: 30 }],
  ['100 cylinders of aspect 20 at 0.20, with a tensor', { ...SHORT_FIBRES, count: 100 }],
  ['40 cylinders of aspect 10 at 0.30, in a plane', { ...MAT, count: 40 }],
  ['100 fibres at 0.75', { shape: 'fibre', count: 100, volumeFraction: 0.75 }],
];

for (const [label, particles] of CASES) {
  let sound = 0;
  let seconds = 0;
  let worstTensorError = 0;
  for (let seed = 1; seed <= SEEDS; seed++) {
    const generator = await generatorOf({ seed, particles });
    const run = timed(() => generator.generate(0));
    const { cell, reason } = run.value;
    const faults = cell ? faultsOf(cell, generator.recipe) : [reason];
    for (const fault of faults) {
      console.log(`seed ${seed}: ${fault}`);
    }
    sound += faults.length === 0 ? 1 : 0;
    seconds += run.seconds;
    worstTensorError = Math.max(worstTensorError, cell ? tensorError(cell, TENSOR) : 0);
  }
  report(label, sound, `of ${SEEDS} seeds`, { atLeast: SEEDS });
  report('  time for a cell', seconds / SEEDS, 's');
  if (particles.orientation?.tensor) {
    report('  largest error of the tensor', worstTensorError, '', { atMost: 0.01 });
  }
}
