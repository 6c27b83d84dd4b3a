// Loading a campaign: expanding and validating every point.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadCampaign } from '#campaign/load';
import { report } from './measure.js';

const BASE = {
  matrix: { E: '75 GPa', nu: 0.3 },
  particles: { material: { E: '400 GPa', nu: 0.2 }, count: 30, volumeFraction: 0.2 },
};

function grid(moduli) {
  const sweep = {
    'matrix.E': { from: '10 GPa', to: '100 GPa', count: moduli },
    'particles.shape': ['sphere', { shape: 'spheroid', aspectRatio: 2 }],
    'particles.volumeFraction': { from: 0.005, to: 0.25, step: 0.005 },
  };
  return { ...BASE, sweep };
}

function listed(folder, count) {
  const points = join(folder, 'points.csv');
  const row = (_, index) => `${0.1 + (0.1 * index) / count},${10 + (index % 90)} GPa\n`;
  writeFileSync(points, `volumeFraction,matrix.E\n${Array.from({ length: count }, row).join('')}`);
  return { ...BASE, points };
}

async function measure(label, campaign) {
  const before = process.cpuUsage();
  const { points } = await loadCampaign(campaign);
  const { user, system } = process.cpuUsage(before);
  const size = `${points.length.toLocaleString('en-US')} points`;
  report(`Load ${label} of ${size}`, (user + system) / 1e6, 's');
}

const folder = mkdtempSync(join(tmpdir(), 'rvesweep-bench-'));
try {
  await measure('a grid', grid(100));
  await measure('a grid', grid(1000));
  await measure('a CSV file', listed(folder, 100_000));
  report('Peak memory', process.resourceUsage().maxRSS / 1024, 'MB');
} finally {
  rmSync(folder, { recursive: true });
}
