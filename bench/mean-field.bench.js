// The mean-field models, the dilute analysis, and the coverage of the intervals.

import { loadCampaign } from '#campaign/load';
import { ELASTICITY } from '#numerics/materials/linear-law';
import { Random } from '#numerics/math/random';
import { numericalConcentration } from '#numerics/meanfield/dilute/concentration';
import { symmetryComponents } from '#numerics/meanfield/tensors';
import { Moments } from '#numerics/statistics/moments';
import { nextSampleCount } from '#numerics/statistics/stopping';
import { estimate } from '#operations/estimate';
import { report, timed } from './measure.js';

const ENSEMBLES = 20_000;
const SPREAD = 0.01;
const matrix = { E: 75, nu: 0.3 };
const material = { E: 400, nu: 0.2 };

function coverage(rule, random) {
  let covering = 0;
  for (let ensemble = 0; ensemble < ENSEMBLES; ensemble++) {
    const values = [];
    const moments = new Moments();
    let round = nextSampleCount(rule, 0.95, values);
    while (round.stoppedBy === undefined) {
      while (values.length < round.count) {
        values.push(1 + SPREAD * random.normal());
        moments.add(values.at(-1));
      }
      round = nextSampleCount(rule, 0.95, values);
    }
    covering += Math.abs(moments.mean - 1) <= moments.halfWidth(0.95) ? 1 : 0;
  }
  return (100 * covering) / ENSEMBLES;
}

const random = new Random(1);
for (const count of [5, 30]) {
  const covered = coverage({ min: count, max: count }, random);
  report(`Coverage of 95 % intervals, ${count} samples`, covered, '%', { atLeast: 94, atMost: 96 });
}
for (const min of [2, 8, 16]) {
  const precisions = [4, 2.8, 2, 1.4, 1, 0.7, 0.5, 0.35, 0.25].map((spreads) => spreads * SPREAD);
  const covered = precisions.map((precision) => coverage({ min, max: 200, precision }, random));
  const label = `Least coverage under the stopping rule, min ${min}, nine precisions`;
  report(label, Math.min(...covered), '%', { atLeast: 93 });
}

const campaign = await loadCampaign(
  {
    matrix,
    particles: { material, shape: 'spheroid' },
    models: ['hashin-shtrikman', 'mori-tanaka', 'mrp'],
    sweep: {
      'particles.aspectRatio': { from: 0.2, to: 5, count: 100 },
      'particles.volumeFraction': { from: 0.01, to: 0.4, count: 100 },
    },
  },
  { needs: 'estimate' },
);
const before = process.cpuUsage();
await estimate(campaign, { packingRatio: 0.1 });
const { user, system } = process.cpuUsage(before);
report('Bounds, Mori-Tanaka and MRP for 10,000 points of spheroids', (user + system) / 1e6, 's');

/** A0 to A3 in Table 2 of Majewski et al. (2022). Its drilled spheroid is not the stated shape. */
const TABLE_2 = {
  sphere: [0.387, 0.306, 0.306, 0.306],
  spheroid: [0.397, 0.387, 0.27, 0.316],
  'drilled-sphere': [0.433, 0.354, 0.334, 0.334],
  'crossed-spheroids': [0.399, 0.315, 0.325, 0.325],
  'drilled-spheroid': [0.393, 0.294, 0.34, 0.29],
};

function diluteComponents(shape) {
  const { value, seconds } = timed(() =>
    numericalConcentration({
      physics: ELASTICITY,
      form: { shape },
      particle: { elasticity: material },
      matrix: { elasticity: matrix },
      accuracy: 0.005,
    }),
  );
  const { a0, a1, a2, a3 } = symmetryComponents(value.concentration);
  const components = [a0, a1, a2, a3];
  const digits = components.map((component) => component.toFixed(4));
  report(`Dilute tensor, ${shape}: ${digits.join(' ')}`, seconds, 's');
  return components;
}

const misses = Object.entries(TABLE_2).flatMap(([shape, row]) =>
  diluteComponents(shape).map((component, k) => Math.abs(component - row[k])),
);
report('Largest difference from Table 2', Math.max(...misses), '', { atMost: 0.004 });
