// Is the error estimate honest on cells that no constant of it was fitted to? Each is solved to
// the default accuracy, and compared with a solution from a finer start at a fifth of that.

import { homogenize } from 'rvesweep';
import { errorOf, tensorOfRow } from '../fem-cases.js';
import { report } from '../measure.js';

const ACCURACY = 0.005;

const METAL = { E: 75, nu: 0.3 };
const EPOXY = { E: 3, nu: 0.35 };
const GLASS = { E: 72, nu: 0.22 };
const CROWDED = { shape: 'sphere', count: 4, volumeFraction: 0.45, minGap: 0.0005 };
const RODS = { shape: 'cylinder', aspectRatio: 3, count: 1, volumeFraction: 0.08 };

const CASES = {
  'crowded glass spheres in epoxy': [EPOXY, GLASS, CROWDED],
  'crowded spheres, conducting 1,000 times better': [
    { conductivity: 1 },
    { conductivity: 1000 },
    CROWDED,
  ],
  'a rod, conducting 1,000 times better': [{ conductivity: 1 }, { conductivity: 1000 }, RODS],
  'rigid spheres 0.55 % of a diameter apart': [
    EPOXY,
    { E: 3e4, nu: 0.3 },
    { shape: 'sphere', arrangement: 'sc', volumeFraction: 0.515 },
  ],
  'a drilled glass sphere in epoxy': [
    EPOXY,
    GLASS,
    { shape: 'drilled-sphere', count: 1, volumeFraction: 0.2 },
  ],
  'a thin soft coating': [
    METAL,
    { E: 400, nu: 0.2 },
    {
      shape: 'sphere',
      count: 2,
      volumeFraction: 0.25,
      coating: { material: EPOXY, thickness: 0.05 },
    },
  ],
  'a flat void': [
    METAL,
    'void',
    { shape: 'spheroid', aspectRatio: 0.2, count: 1, volumeFraction: 0.04 },
  ],
  'foam with 70 % voids': [
    METAL,
    'void',
    { shape: 'sphere', arrangement: 'fcc', volumeFraction: 0.7 },
  ],
};

async function solve([matrix, material, geometry], accuracy) {
  const type = matrix.conductivity ? 'conduction' : 'elastic';
  const { row } = await homogenize({
    seed: 3,
    matrix,
    particles: { material, ...geometry },
    analysis: { type, solver: 'fem', accuracy },
  });
  return { ...row, tensor: tensorOfRow(row) };
}

for (const [name, phases] of Object.entries(CASES)) {
  const usual = await solve(phases, ACCURACY);
  const finer = await solve(phases, ACCURACY / 5);
  const [estimate, own] = [usual, finer].map((row) => (100 * row.discretizationError).toFixed(2));
  const label = `${name}: estimate ${estimate} %, ${usual.elements} elements; finer ${own} %`;
  report(label, 100 * errorOf(usual.tensor.flat(), finer.tensor), '%', { atMost: 100 * ACCURACY });
}
