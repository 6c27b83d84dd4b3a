import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { hasPython } from '#test/support/outside';
import { Reader } from './reader.js';

test.skipIf(!hasPython())("the README's commands do what it says", async () => {
  const reader = await Reader.start();
  const printed = await reader.follow('README.md');
  expect(printed).toContain(
    'quickstart: 12 points, 120 samples (120 computed, 0 reused, 0 failed)',
  );
  expect(printed).toContain('study: 12 points, 36 samples');
  expect(existsSync(join(reader.folder, 'rvesweep-data/quickstart/report.html'))).toBe(true);
});

test.skipIf(!hasPython())('the tutorial and the lines that read the tables run', async () => {
  const reader = await Reader.start();
  await reader.type('npm link');
  const tutorial = await reader.follow('docs/tutorial.md');
  expect(tutorial).toContain('16 samples (16 computed, 0 reused');
  expect(tutorial).toContain('24 samples (8 computed, 16 reused');
  for (const file of ['tables/particles.csv', 'composite.inp', 'stress.vti', 'cell.inp']) {
    expect(existsSync(join(reader.folder, file)), file).toBe(true);
  }
  const tables = await reader.follow('docs/tables.md');
  expect(tables).toMatch(/moriTanakaShear.*correlation.*b'unit': b'Pa'/s);
});
