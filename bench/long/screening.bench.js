// One point that screens ten million candidates, and one with 50,000 samples, through Temporal.

import { measureOnCluster } from '../support/on-cluster.js';
import { cheapCampaign } from '../support/sweeps.js';

// The window is so narrow that the whole budget is spent.
const filter = { packingRatio: { target: 0.1, tolerance: 1e-7 }, budget: 10_000_000 };
await measureOnCluster('10⁷ candidates', cheapCampaign('screening', { filter, samples: 100 }));
await measureOnCluster('50,000 samples', cheapCampaign('deep', { samples: 50_000 }));
