// Every reference case by finite elements, at each accuracy that it can test.
// Arguments choose other accuracies, as in `node bench/long/fem-reference.bench.js 0.005`.

import { CASES, solveCase } from '../fem-cases.js';
import { report } from '../measure.js';

const percent = (share) => `${(100 * share).toFixed(3)} %`;
const overEstimate = [];

const chosen = process.argv.slice(2).map(Number);

for (const accuracy of chosen.length > 0 ? chosen : [0.01, 0.005, 0.001]) {
  console.log(`\naccuracy ${100 * accuracy} %`);
  for (const known of CASES.filter(({ finestAccuracy }) => finestAccuracy <= accuracy)) {
    const { error, discretizationError, warning, values, seconds } = solveCase(known, { accuracy });
    const details = `estimate ${percent(discretizationError)}, ${values.elements} elements, ${seconds.toFixed(1)} s`;
    const target = warning === undefined ? { atMost: 100 * accuracy } : {};
    report(`${known.id}: ${details}${warning ? ', warned' : ''}`, 100 * error, '%', target);
    overEstimate.push(error / discretizationError);
  }
}

const honest = overEstimate.filter((ratio) => ratio <= 2).length / overEstimate.length;
report('runs whose error is at most twice the estimate', 100 * honest, '%', { atLeast: 95 });
report('largest error over estimate', Math.max(...overEstimate));
