// `solver: fem` in whole campaigns, and the cards made from them.

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readTable } from '#test/support/campaigns';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';

const GEOMETRY = { shape: 'sphere', count: 2, volumeFraction: 0.25, minGap: 0.05 };

async function run(campaign) {
  const folder = scratchFolder();
  const store = join(folder, 'store');
  const file = writeInput(folder, 'campaign.json', { name: 'fem', samples: 2, ...campaign });
  const result = await rvesweepJson(['run', file, '--store', store, '--workers', '1']);
  const card = async (...args) =>
    (await rvesweep(['card', 'fem', '--store', store, ...args])).stdout;
  const [samples, summary] = ['samples', 'summary'].map((name) => readTable(store, 'fem', name));
  return { result, samples, summary, card };
}

function numbersAfter(card, keyword) {
  const [, ...lines] = card.split(`*${keyword}`)[1].split('\n*')[0].trim().split('\n');
  return lines.join(',').split(',').map(Number);
}

test('a sweep over materials gives stiffness, expansion, mesh quality and a card', async () => {
  const matrix = { K: 3e9, G: 1e9, cte: 60e-6 };
  const particle = { K: 40e9, cte: 5e-6 };
  const { result, samples, summary, card } = await run({
    matrix,
    particles: { ...GEOMETRY, material: particle },
    analysis: { solver: 'fem', accuracy: '1%' },
    sweep: { 'particles.material.G': [matrix.G, 30e9] },
  });
  expect(result).toMatchObject({ points: 2, computed: 4, failed: 0 });
  for (const row of samples) {
    expect(row.discretizationError).toBeLessThan(0.01);
    expect(row.minShapeFactor).toBeGreaterThan(1e-4);
    expect(row.meshedFraction).toBeCloseTo(0.25, 2);
    // Levin (1967): the bulk modulus of two phases decides their expansion.
    const compressibility = ['1', '2', '3'].reduce((sum, i) => sum + 1 / row[`e${i}`], 0);
    const contraction = (row.nu12 + row.nu13) / row.e1 + row.nu23 / row.e2;
    const share =
      (compressibility - 2 * contraction - 1 / matrix.K) / (1 / particle.K - 1 / matrix.K);
    const levin = matrix.cte + share * (particle.cte - matrix.cte);
    expect((row.cte11 + row.cte22 + row.cte33) / 3 / levin).toBeCloseTo(1, 3);
  }

  // Hill (1963): with one shear modulus, the bulk modulus does not depend on the geometry.
  const confined = (4 / 3) * matrix.G;
  const hill = 1 / (0.75 / (matrix.K + confined) + 0.25 / (particle.K + confined)) - confined;
  expect(Math.abs(summary[0].bulkMean / hill - 1)).toBeLessThan(0.005);

  const text = await card('--point', '1');
  const { c11Mean, c66Mean, c55Mean, c44Mean, cte12Mean } = summary[1];
  const stiffness = numbersAfter(text, 'ELASTIC');
  expect(text).toContain('** materialG = 30000000000\n');
  [c11Mean, c66Mean, c55Mean, c44Mean].forEach((mean, k) => {
    expect(stiffness[[0, 9, 14, 20][k]] / mean).toBeCloseTo(1, 10);
  });
  expect(numbersAfter(text, 'EXPANSION')[3] / cte12Mean).toBeCloseTo(2, 10);
});

test('conduction lies within its bounds, and gives a card', async () => {
  const { summary, card } = await run({
    matrix: { conductivity: 1 },
    particles: { ...GEOMETRY, material: { conductivity: 10 } },
    analysis: { type: 'conduction', solver: 'fem' },
  });
  const [{ n, conductivityMean, k22Mean }] = summary;
  const maxwell = 1 + 0.25 / (1 / 9 + 0.75 / 3);
  expect(n).toBe(2);
  expect(conductivityMean).toBeGreaterThan(maxwell);
  expect(conductivityMean).toBeLessThan(1.05 * maxwell);
  expect(numbersAfter(await card(), 'CONDUCTIVITY')[2]).toBeCloseTo(k22Mean, 10);
});
