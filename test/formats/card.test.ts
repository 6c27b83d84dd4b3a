import { expect, test } from 'vitest';
import { NAME, storeWithSummary } from './summary-store.js';

test("expansion and conductivity are in Abaqus's order", async () => {
  const card = await storeWithSummary();
  const [elastic, conducting] = [
    await card(NAME, '--point', '0'),
    await card(NAME, '--point', '1'),
  ];
  expect(elastic.stdout).toContain('*EXPANSION, TYPE=ANISO\n1., 2., 3., 1.2, 1., 0.8\n');
  expect(conducting.stdout).toContain('*CONDUCTIVITY, TYPE=ANISO\n11., 1.2, 22., 1.3, 2.3, 33.\n');
});

test.each([
  [['other'], 'no summary of a campaign named other'],
  [['../other'], 'cannot name a campaign'],
  [[NAME], 'points 0 to 2. Choose one with --point'],
  [[NAME, '--point', '3'], 'no point 3'],
  [[NAME, '--point', '2'], 'none of its samples is done'],
])('card %j is refused', async (args, message) => {
  const { status, stderr } = await (await storeWithSummary())(...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
