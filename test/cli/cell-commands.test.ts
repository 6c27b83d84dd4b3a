import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rvesweep, rvesweepJson, scratchFolder, writeInput } from '#test/support/cli';
import { leastGap, tensorError } from '../numerics/packing/validator.js';

/** Body-centred cubic, in a box of 10. */
const BCC = 'x,y,z,radius\n0,0,0,3\n5,5,5,3\n';
const FRACTION = (2 * (4 / 3) * Math.PI * 27) / 1000;

test('inspect measures a table of centres and radii', async () => {
  const file = writeInput(scratchFolder(), 'bcc.csv', BCC);
  const inspection = await rvesweepJson(['inspect', file, '--size', '10']);
  const densest = (Math.PI * Math.sqrt(3)) / 8;
  expect(inspection).toMatchObject({
    count: 2,
    achievedFraction: expect.closeTo(FRACTION, 12),
    minGap: expect.closeTo(Math.sqrt(3) / 2 - 0.6, 12),
    packingRatio: expect.closeTo((densest - FRACTION) / (1 - FRACTION), 12),
    coatingRule: 'parallel',
  });
  const { stdout } = await rvesweep(['inspect', file, '--size', '10,10,10']);
  expect(stdout).toMatch(/minGap +0\.266\d* of the shortest edge/);
});

test('generate writes a cell that inspect and the validator agree on', async () => {
  const folder = scratchFolder();
  const tensor = [0.6, 0.4, 0];
  const family = { shape: 'cylinder', aspectRatio: 4, count: 12, volumeFraction: 0.25 };
  const campaign = writeInput(folder, 'rods.json', {
    cell: { size: ['40 µm', '30 µm', '30 µm'] },
    particles: { ...family, orientation: { tensor } },
  });
  const file = join(folder, 'cell.json');
  await rvesweepJson(['generate', campaign, '--sample', '2', '-o', file]);
  const cell = JSON.parse(readFileSync(file, 'utf8'));
  expect(cell.format).toBe('rvesweep-cell/1');
  expect(tensorError(cell, tensor)).toBeLessThan(0.005);
  expect(await rvesweepJson(['inspect', file])).toMatchObject({
    count: 12,
    achievedFraction: expect.closeTo(0.25, 12),
    minGap: expect.closeTo(leastGap(cell), 9),
    orientationTensor: tensor.map((value, i) =>
      [0, 1, 2].map((j) => expect.closeTo(i === j ? value : 0, 2)),
    ),
  });
});

test("solve takes a table, in the campaign's box", async () => {
  const folder = scratchFolder();
  const campaign = writeInput(folder, 'materials.json', {
    cell: { size: [10, 10, 10] },
    matrix: { K: 100, G: 50 },
    particles: { material: { K: 300, G: 50 } },
    analysis: { resolution: 16 },
  });
  const row = await rvesweepJson(['solve', campaign, '--cell', writeInput(folder, 'bcc.csv', BCC)]);
  // Exact for phases of one shear modulus (Hill 1963).
  const bulk = 1 / ((1 - FRACTION) / (500 / 3) + FRACTION / (1100 / 3)) - 200 / 3;
  expect(row.achievedFraction).toBeCloseTo(FRACTION, 12);
  expect(row.bulk / bulk).toBeCloseTo(1, 2);
});

test('inspect and solve name overlapping particles, and exit with 2', async () => {
  const folder = scratchFolder();
  const file = writeInput(folder, 'bad.csv', 'x,y,z,r\n.05,.5,.5,.1\n.5,.5,.5,.1\n.9,.5,.5,.1\n');
  const material = { E: 1, nu: 0.3 };
  const campaign = writeInput(folder, 'm.json', { matrix: material, particles: { material } });
  for (const command of [
    ['inspect', file],
    ['solve', campaign, '--cell', file],
  ]) {
    const { status, stdout, stderr } = await rvesweep(command);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain('particle 0 (line 2) and particle 2 (line 4) overlap by 0.05');
    expect(stderr).not.toMatch(/^\s+at /m);
  }
});

test('inspect refuses a box that contradicts the file', async () => {
  const file = writeInput(scratchFolder(), 'bcc.csv', `# size: 10\n${BCC}`);
  const { status, stderr } = await rvesweep(['inspect', file, '--size', '12']);
  expect(status).toBe(2);
  expect(stderr).toContain('gives a box of its own, 10 × 10 × 10');
});
