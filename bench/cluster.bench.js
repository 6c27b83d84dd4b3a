// Large campaigns of cheap work through Temporal: speed, history length, memory and spread.

import { report } from './measure.js';
import { measureOnCluster } from './support/on-cluster.js';
import { cheapCampaign } from './support/sweeps.js';

const small = await measureOnCluster('10,000 samples', cheapCampaign('small', { samples: 10_000 }));
const large = await measureOnCluster(
  '100,000 samples',
  cheapCampaign('large', { samples: 100_000 }),
);
report('time for 100,000 over time for 10,000', large.seconds / small.seconds, '', { atMost: 11 });

const sweep = { 'particles.volumeFraction': { from: 0.05, to: 0.15, count: 10_000 } };
await measureOnCluster('10,000 points of one sample', cheapCampaign('wide', { sweep }));

// What the capacity model needs: the servers' work for one batch, apart from its rows.
const oneRowBatches = cheapCampaign('batches', {
  samples: 3_000,
  matrix: { E: 75, nu: 0.3 },
  particles: { ...cheapCampaign().particles, material: { E: 400, nu: 0.2 } },
  analysis: { resolution: 4 },
});
await measureOnCluster('3,000 batches of one elastic row', oneRowBatches, { batchSeconds: 1e-6 });
await measureOnCluster('100,000 elastic rows in full batches', {
  ...oneRowBatches,
  samples: 100_000,
});
