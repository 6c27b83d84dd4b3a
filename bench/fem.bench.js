// The finite-element solver on 30 spheres at a fraction of 0.3, on one core.

import { CASES, solveCase } from './fem-cases.js';
import { report } from './measure.js';

const spheres = CASES.find(({ id }) => id === 'spheres-30');

const { seconds, error, discretizationError, values } = solveCase(spheres, { accuracy: 0.005 });
report('spheres-30 to 0.5 %, meshing included', seconds, 's', { atMost: 30 });
report('  true error', 100 * error, '%', { atMost: 0.5 });
report('  estimated error', 100 * discretizationError, '%');
report('  elements of the finest mesh', values.elements);
report('  peak memory', process.resourceUsage().maxRSS / 1024, 'MB');

for (const resolution of [13_000, 100_000]) {
  const fixed = solveCase(spheres, { resolution });
  const { elements } = fixed.values;
  report(`one mesh of ${elements} elements: iterations`, fixed.iterations);
  report('  true error', 100 * fixed.error, '%');
  report('  solving time for each element', (1e6 * fixed.solvingSeconds) / elements, 'µs');
}
