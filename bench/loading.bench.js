// Stress-strain curves: 40 steps of either law on a 32³ grid.

import { loadingAnalysis } from '#analyses/loading/index';
import { createGenerator } from '#numerics/packing/generator';
import { sampleInput } from '#test/support/solve';
import { report, timed } from './measure.js';

const LAWS = {
  'damage, shear to 0.02': {
    matrix: { elasticity: { E: 75e9, nu: 0.3 }, damage: { max: 0.8, H: 1e-7 } },
    material: { elasticity: { E: 400e9, nu: 0.2 } },
    load: { strain: { e23: 0.02 }, steps: 40 },
  },
  'plasticity, tension to 0.02': {
    matrix: {
      elasticity: { E: 75e9, nu: 0.33 },
      plasticity: { yieldStress: 46e6, h: 320e6, q: 0.265 },
    },
    material: { elasticity: { E: 420e9, nu: 0.17 } },
    load: { strain: { e11: 0.02 }, others: 'free', steps: 40 },
  },
};

function cellOf(arrangement, count) {
  const family = { shape: 'sphere', count, volumeFraction: 0.3, orientation: 'aligned' };
  const recipe = { size: [1, 1, 1], families: [family], arrangement, minGap: 0.0005 };
  return createGenerator(recipe, undefined, 1).generate(0).cell;
}

const CELLS = { 'FCC spheres': cellOf('fcc', 4), '30 random spheres': cellOf('random', 30) };

for (const [cellName, cell] of Object.entries(CELLS)) {
  for (const [lawName, { matrix, material, load }] of Object.entries(LAWS)) {
    const analysis = loadingAnalysis.schema.parse({ type: 'loading', resolution: 32, load });
    const point = { analysis, phases: { matrix, families: [{ material }] } };
    const { value, seconds } = timed(() => loadingAnalysis.run(sampleInput({ point, cell })));
    if (value.status !== 'ok') {
      throw new Error(value.reason);
    }
    report(`40 steps at 32³, ${cellName}, ${lawName}`, seconds, 's', { atMost: 15 });
  }
}
