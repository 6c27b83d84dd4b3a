// The library from end to end: one cell, then a sweep and its table. Run: node library.js

import {
  estimate,
  generateCell,
  homogenize,
  loadCampaign,
  meshCell,
  readResults,
  runCampaign,
} from 'rvesweep';

const gigapascals = (pascals) => `${(pascals / 1e9).toFixed(2)} GPa`;

// A campaign is a file's path, or an object of the same form.
const campaign = await loadCampaign({
  name: 'library-example',
  matrix: { E: '75 GPa', nu: 0.3 },
  particles: { material: { E: '400 GPa', nu: 0.2 }, shape: 'sphere', count: 5 },
  analysis: { type: 'elastic', accuracy: '1%' },
  models: ['mori-tanaka'],
  samples: 4,
  sweep: { 'particles.volumeFraction': [0.1, 0.2] },
});

const [model] = await estimate(campaign);
console.log(`Mori-Tanaka at fraction 0.1: shear ${gigapascals(model.moriTanakaShear)}`);

const cell = await generateCell(campaign, { point: 0, sample: 0 });
const { row } = await homogenize(campaign, { cell });
console.log(`One cell at fraction 0.1: shear ${gigapascals(row.shear)}`);

const { mesh } = meshCell(cell, { elements: 4000, out: 'cell.msh' });
console.log(`Wrote cell.msh with ${mesh.phases.length} elements`);

const { computed, reused } = await runCampaign(campaign);
console.log(`Computed ${computed} samples and reused ${reused}`);

const { summary } = await readResults(campaign.name);
for (const { volumeFraction, shearLow, shearHigh } of summary) {
  const interval = `${gigapascals(shearLow)} to ${gigapascals(shearHigh)}`;
  console.log(`Mean at fraction ${volumeFraction}: shear ${interval}`);
}
