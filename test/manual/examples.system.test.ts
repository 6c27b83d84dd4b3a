import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadCampaign } from '#campaign/load';
import { readTable } from '#test/support/campaigns';
import { rvesweepJson, scratchFolder, startProgram } from '#test/support/cli';
import { examples } from '#test/support/examples';
import { ROOT } from '#test/support/outside';

test.each(examples())('$name is valid, and its quick look runs', async (example) => {
  await loadCampaign(example.path);
  // Users paste the line into a shell, which would take bare brackets for a pattern.
  expect(example.quickLook.replace(/'[^']*'/g, '')).not.toMatch(/[[{]/);

  const store = scratchFolder();
  const run = ['run', example.path, '--store', store, '--workers', '1', ...example.quickArguments];
  const { name, points, samples, failed } = await rvesweepJson(run);
  expect(failed).toBe(0);
  expect(readTable(store, name)).toHaveLength(samples);
  expect(readTable(store, name, 'summary')).toHaveLength(points);
  expect(existsSync(join(store, name, 'report.html'))).toBe(true);
});

test('the library example gives a cell, a mean and a model that agree', async () => {
  const cwd = scratchFolder();
  const program = startProgram(process.execPath, [join(ROOT, 'examples/library.js')], { cwd });
  const { status, stdout, stderr } = await program.ended;
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('Computed 8 samples and reused 0');
  expect(stdout).toMatch(/Wrote cell.msh with \d{4} elements/);

  // Mori-Tanaka's closed form for spheres, which cells at a tenth by volume lie just above.
  const [bulk, shear, particleShear] = [75 / 1.2, 75 / 2.6, 400 / 2.4];
  const zeta = (shear * (9 * bulk + 8 * shear)) / (6 * (bulk + 2 * shear));
  const expected = 1 / (0.9 / (shear + zeta) + 0.1 / (particleShear + zeta)) - zeta;
  const [model, ...simulated] = [...stdout.matchAll(/fraction 0\.1: shear ([\d.]+)/g)].map(
    ([, value]) => Number(value),
  );
  expect(model).toBeCloseTo(expected, 2);
  expect(simulated).toHaveLength(2);
  for (const value of simulated) {
    expect(Math.abs(value / expected - 1)).toBeLessThan(0.015);
  }
});
